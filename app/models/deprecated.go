package models

import (
	"cmp"
	"context"
	"time"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/app/policy"
	"shelftalker/lang"
)

// Problems lists, in English, every reason why the content cannot be saved.
//
// Deprecated: use Validate.
func (c Content) Problems() Problems { return c.Validate().In(lang.English()) }

// Limit notes a problem, in English, when text is longer than limit characters.
//
// Deprecated: use FieldErrors.Limit.
func (p Problems) Limit(field, label, text string, limit int) {
	if length := utf8.RuneCountInString(text); length > limit {
		p[field] = lang.English().T("invalid.too_long", "Field", label, "Length", length, "Limit", limit)
	}
}

// Want is the former name of FetchRequest.
//
// Deprecated: use FetchRequest.
type Want = FetchRequest

// Claim is the former name of LeaseResult.
//
// Deprecated: use LeaseResult.
type Claim = LeaseResult

// ClaimRequest is the former name of LeaseRequest.
//
// Deprecated: use LeaseRequest.
type ClaimRequest = LeaseRequest

// Shelf is the former name of PublishedFilter.
//
// Deprecated: use PublishedFilter.
type Shelf = PublishedFilter

// Purse is the former name of policy.CallBudget.
//
// Deprecated: use policy.CallBudget.
type Purse = policy.CallBudget

// Claim is the former name of AcquireLeases.
//
// Deprecated: use AcquireLeases.
func (s *Store) Claim(ctx context.Context, request LeaseRequest) (LeaseResult, error) {
	return s.AcquireLeases(ctx, request)
}

// Purse is the former name of CallBudget.
//
// Deprecated: use CallBudget.
func (s *Store) Purse(ctx context.Context) (Purse, error) {
	return s.CallBudget(ctx)
}

// ChangePurse is the former name of UpdateCallBudget.
//
// Deprecated: use UpdateCallBudget.
func (s *Store) ChangePurse(ctx context.Context, change func(Purse) (Purse, bool)) error {
	return s.UpdateCallBudget(ctx, change)
}

// Try is the former name of CountAttempt.
//
// Deprecated: use CountAttempt.
func (s *Store) Try(ctx context.Context, limits ...Limit) (wait time.Duration, err error) {
	return s.CountAttempt(ctx, limits...)
}

// Forgive is the former name of RefundAttempt.
//
// Deprecated: use RefundAttempt.
func (s *Store) Forgive(ctx context.Context, limits ...Limit) error {
	return s.RefundAttempt(ctx, limits...)
}

// ForgetTries is the former name of ResetAttempts.
//
// Deprecated: use ResetAttempts.
func (s *Store) ForgetTries(ctx context.Context, limit Limit) error {
	return s.ResetAttempts(ctx, limit)
}

// UndraftedIDs is the former name of PublishedOrScheduledIDs.
//
// Deprecated: use PublishedOrScheduledIDs.
func (s *Store) UndraftedIDs(ctx context.Context) ([]int64, error) {
	return s.PublishedOrScheduledIDs(ctx)
}

// Called is the former name of DisplayName.
//
// Deprecated: use DisplayName.
func (u *User) Called() string {
	return u.DisplayName()
}

// HasWords is the former name of HasContent.
//
// Deprecated: use HasContent.
func (p *Post) HasWords(content Content) bool {
	return p.HasContent(content)
}

// Holds is the former name of FindCopy.
//
// Deprecated: use FindCopy.
func (p *Post) Holds(isbn book.ISBN) (book.Copy, bool) {
	return p.FindCopy(isbn)
}

// Reserve stores a reservation of the kind that it states, unless one with its token exists. If mail is true, it queues a
// mail to the shop.
//
// Deprecated: Use PlaceOrder, which promises only what is there.
func (s *Store) Reserve(ctx context.Context, r Reservation, mail bool) error {
	return s.write(ctx, func(t *tx) error {
		if again, err := found(t.Take(&Reservation{}, "token = ?", r.Token).Error); err != nil || again {
			return err
		}
		r.Quantity = max(1, r.Quantity)
		lines := []Reservation{r}
		if err := t.addStockedBooks(ReservedISBNs(lines)); err != nil {
			return err
		}
		if err := t.insertOrder(lines, "", OrderTerms{}); err != nil || !mail {
			return err
		}
		return t.mailShop(lines[0].ID)
	})
}

// MoveReservation changes a reservation's status. If mail is true and the book is now ready, it queues a mail to the
// visitor.
//
// Deprecated: Use MoveReservations.
func (s *Store) MoveReservation(ctx context.Context, id int64, to ReservationStatus, mail bool) error {
	moved, err := s.MoveReservations(ctx, Move{IDs: []int64{id}, Action: Action(to)}, OrderTerms{Mail: mail && to == ReservationReady})
	if err != nil || len(moved.Skipped) == 0 {
		return err
	}
	r, err := s.Reservation(ctx, id)
	return cmp.Or[error](err, errAlready(r.Status))
}

// FindPeople is People for a shop whose country is not known.
//
// Deprecated: Use People.
func (s *Store) FindPeople(ctx context.Context, text string, limit int) ([]Person, error) {
	return s.People(ctx, text, "", limit)
}

// ErasePerson is Erase for a shop whose country is not known.
//
// Deprecated: Use Erase.
func (s *Store) ErasePerson(ctx context.Context, key string) error { return s.Erase(ctx, key, "") }

// errAlready refuses a change that the reservation's present status does not allow.
func errAlready(status ReservationStatus) Refusal {
	return Refusal("That reservation is already " + string(status) + ".")
}
