package models

import (
	"context"
	"time"

	"shelftalker/app/book"
)

// LeaseLength is how long a book stays taken after its fetcher last gave a sign of life.
const LeaseLength = 15 * time.Second

// Want asks to fetch a book.
type Want struct {
	ISBN  book.ISBN
	Seen  time.Time // the copy that was found too old; a different one in the database settles the matter
	Force bool      // fetch whatever the copy's age, and despite a back-off
}

// Lease is the sole right, among all servers, to fetch one book.
type Lease struct {
	ISBN  book.ISBN
	Seq   int64
	Began time.Time

	alone bool
}

// failuresToIsolate has a book fetched by itself, so that one the supplier chokes on cannot fail its batch for ever.
const failuresToIsolate = 3

// Claim says what became of each Want. A book in none of its fields needs no fetch.
type Claim struct {
	Leases     []Lease
	Later      []book.ISBN             // being fetched elsewhere, or in need of a call of its own
	BackingOff map[book.ISBN]time.Time // not to be tried until then
}

// ClaimRequest is the makings of one supplier call.
type ClaimRequest struct {
	Wants  []Want
	Spares []Want // fetched only if one of Wants is
	// Pay, if set, takes the call's cost from the shared purse. Its refusal is ErrOverBudget.
	Pay func(Purse) (Purse, bool)
}

// ErrOverBudget means that the day's calls are spent for now.
const ErrOverBudget = Refusal("the budget of calls is spent for now")

// Claim leases the books that still need a fetch.
func (s *Store) Claim(ctx context.Context, request ClaimRequest) (Claim, error) {
	// Most claims that lose a race lose it here, without the write lock.
	claim, err := sortWants(&tx{DB: s.read(ctx), now: s.Now()}, request.Wants)
	if err != nil || len(claim.Leases) == 0 {
		return claim, err
	}
	err = s.write(ctx, func(t *tx) error {
		if claim, err = sortWants(t, request.Wants); err != nil || len(claim.Leases) == 0 {
			return err
		}
		if err := t.pay(request.Pay); err != nil {
			return err
		}
		spares, err := sortWants(t, request.Spares)
		if err != nil {
			return err
		}
		wanted := claim.Leases
		claim.Leases = nil
		for i, lease := range append(wanted, spares.Leases...) {
			if i == 0 || !lease.alone && !wanted[0].alone {
				claim.Leases = append(claim.Leases, lease)
			} else if i < len(wanted) {
				claim.Later = append(claim.Later, lease.ISBN)
			}
		}
		return t.Exec("UPDATE books SET fetch_seq = fetch_seq + 1, lease_until = ? WHERE isbn IN ?",
			t.now.Add(LeaseLength), LeasedISBNs(claim.Leases)).Error
	})
	return claim, err
}

func sortWants(t *tx, wants []Want) (Claim, error) {
	isbns := make([]book.ISBN, len(wants))
	for i, want := range wants {
		isbns[i] = want.ISBN
	}
	books, err := booksByISBN(t.DB, isbns)
	claim := Claim{BackingOff: map[book.ISBN]time.Time{}}
	for _, want := range wants {
		switch b := books[want.ISBN]; {
		case b == nil, !want.Force && b.NoticeSeq == nil && !b.Copy().RefreshedAt.Equal(want.Seen):
		case b.LeaseUntil != nil && b.LeaseUntil.After(t.now):
			claim.Later = append(claim.Later, b.ISBN)
		case !want.Force && b.RetryAt != nil && b.RetryAt.After(t.now):
			claim.BackingOff[b.ISBN] = *b.RetryAt
		default:
			claim.Leases = append(claim.Leases, Lease{b.ISBN, b.FetchSeq + 1, t.now, b.Failures >= failuresToIsolate && !b.Vanished()})
		}
	}
	return claim, err
}

// LeasedISBNs lists the leases' books in order.
func LeasedISBNs(leases []Lease) []book.ISBN {
	isbns := make([]book.ISBN, len(leases))
	for i, lease := range leases {
		isbns[i] = lease.ISBN
	}
	return isbns
}

// Renew extends leases that are still the caller's.
func (s *Store) Renew(ctx context.Context, leases []Lease) error {
	return s.setLeases(ctx, leases, new(s.Now().Add(LeaseLength)))
}

// Release gives leases up without a result.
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
