package models

import (
	"context"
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
