package models

import (
	"context"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/policy"
	"shelftalker/internal/listings"
)

// LeaseLength is how long a lease lasts unless it is renewed.
const LeaseLength = 15 * time.Second

// FetchRequest asks for one book to be fetched.
type FetchRequest struct {
	ISBN  book.ISBN
	Seen  time.Time // RefreshedAt of the caller's copy; if the stored copy differs, it needs no fetch
	Force bool      // fetch regardless of Seen and of any back-off
}

// Lease is the exclusive right, among all servers, to fetch one book.
type Lease struct {
	ISBN  book.ISBN
	Seq   int64 // the fetch's number; see Book.FetchSeq
	Began time.Time

	alone bool // the book must be fetched in a call of its own
}

// failuresToIsolate is the number of failures after which a book is fetched in a call of its own. Otherwise a book
// that makes the supplier fail would keep failing its whole batch.
const failuresToIsolate = 3

// LeaseResult says what happened to each FetchRequest. A book that is in none of its fields needs no fetch.
type LeaseResult struct {
	Leases     []Lease
	Later      []book.ISBN             // to request again: leased elsewhere, or not able to share this call
	BackingOff map[book.ISBN]time.Time // books that failed recently, with the time of their next retry
}

// LeaseRequest lists the books for one supplier call.
type LeaseRequest struct {
	Wants    []FetchRequest // the books that the call is for
	Spares   []FetchRequest // books to fill the batch; leased only if one of Wants is
	MaxBooks int            // if not zero, Spares are leased only until the call has this many books
	// Pay, if set, deducts the call from the shared budget. If it returns false, AcquireLeases fails with
	// ErrOverBudget.
	Pay func(policy.CallBudget) (policy.CallBudget, bool)
}

// ErrOverBudget means that the call budget allows no call at the moment.
const ErrOverBudget = Refusal("the budget of calls is spent for now")

// AcquireLeases leases those of the requested books that still need a fetch.
func (s *Store) AcquireLeases(ctx context.Context, request LeaseRequest) (LeaseResult, error) {
	// Check without the write lock first: often another server has already leased or refreshed the books.
	result, err := classifyRequests(s.read(ctx), s.Now(), request.Wants)
	if err != nil || len(result.Leases) == 0 {
		return result, err
	}
	err = s.write(ctx, func(t *tx) error {
		result, err = classifyRequests(t.DB, t.Now, request.Wants)
		if err != nil || len(result.Leases) == 0 {
			return err
		}
		if err := t.updateCallBudget(request.Pay); err != nil {
			return err
		}
		fillers, err := classifyRequests(t.DB, t.Now, request.Spares)
		if err != nil {
			return err
		}
		wanted := result.Leases
		result.Leases = nil
		for i, lease := range append(wanted, fillers.Leases...) {
			if i >= len(wanted) && request.MaxBooks > 0 && len(result.Leases) >= request.MaxBooks {
				break
			}
			if i == 0 || !lease.alone && !wanted[0].alone {
				result.Leases = append(result.Leases, lease)
			} else if i < len(wanted) {
				result.Later = append(result.Later, lease.ISBN)
			}
		}
		return t.Exec("UPDATE books SET fetch_seq = fetch_seq + 1, lease_until = ? WHERE isbn IN ?",
			t.Now.Add(LeaseLength), LeasedISBNs(result.Leases)).Error
	})
	return result, err
}

// classifyRequests decides which books can be leased, which must wait, and which are backing off. It writes nothing.
func classifyRequests(conn *gorm.DB, now time.Time, requests []FetchRequest) (LeaseResult, error) {
	isbns := make([]book.ISBN, len(requests))
	for i, request := range requests {
		isbns[i] = request.ISBN
	}
	books, err := bookRows(conn, isbns)
	result := LeaseResult{BackingOff: map[book.ISBN]time.Time{}}
	for _, request := range requests {
		switch b := books[request.ISBN]; {
		case listings.IsCode(request.ISBN): // no supplier must ever be asked for one
		// No fetch is needed if the book is unknown, or was refreshed since the caller saw it.
		case b == nil, !request.Force && b.NoticeSeq == nil && !b.Copy().RefreshedAt.Equal(request.Seen):
		case b.LeaseUntil != nil && b.LeaseUntil.After(now):
			result.Later = append(result.Later, b.ISBN)
		case !request.Force && b.RetryAt != nil && b.RetryAt.After(now):
			result.BackingOff[b.ISBN] = *b.RetryAt
		default:
			result.Leases = append(result.Leases, Lease{b.ISBN, b.FetchSeq + 1, now, b.Failures >= failuresToIsolate && !b.Vanished()})
		}
	}
	return result, err
}

// LeasedISBNs lists the leases' books in order.
func LeasedISBNs(leases []Lease) []book.ISBN {
	isbns := make([]book.ISBN, len(leases))
	for i, lease := range leases {
		isbns[i] = lease.ISBN
	}
	return isbns
}

// Renew makes each lease last LeaseLength from now, if the caller still holds it.
func (s *Store) Renew(ctx context.Context, leases []Lease) error {
	return s.setLeases(ctx, leases, new(s.Now().Add(LeaseLength)))
}

// Release ends leases without storing a result.
func (s *Store) Release(ctx context.Context, leases []Lease) error {
	return s.setLeases(ctx, leases, nil)
}

func (s *Store) setLeases(ctx context.Context, leases []Lease, until *time.Time) error {
	return s.write(ctx, func(t *tx) error {
		for _, lease := range leases {
			err := t.Exec("UPDATE books SET lease_until = ? WHERE isbn = ? AND fetch_seq = ? AND lease_until IS NOT NULL",
				until, lease.ISBN, lease.Seq).Error
			if err != nil {
				return err
			}
		}
		return nil
	})
}
