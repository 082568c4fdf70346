package orders

import (
	"context"

	"gorm.io/gorm"

	"shelftalker/internal/db"
	"shelftalker/internal/payments"
)

// Counts is how many lines wait at each stage.
type Counts struct {
	New, Ordered, Ready, Missing, FollowUp, Unreleased, Paying int64

	AnyPayment bool // has ever been begun
}

// Counts counts the lines on the desk's tabs.
func (s *Store) Counts(ctx context.Context) (c Counts, err error) {
	c.AnyPayment, err = payments.Any(s.db.Read(ctx))
	if err != nil {
		return c, err
	}
	lines := s.db.Read(ctx).Model(&Line{}).Session(&gorm.Session{})
	err = db.FirstError(
		lines.Where(beingPaid).Count(&c.Paying),
		lines.Where("status = ? AND off_desk = FALSE", StatusNew).Count(&c.New),
		lines.Where("status = ?", StatusOrdered).Count(&c.Ordered),
		lines.Where("status = ?", StatusReady).Count(&c.Ready),
		lines.Where("hold = ?", HoldMissing).Count(&c.Missing),
		lines.Where(needsFollowUp, s.db.Now()).Count(&c.FollowUp),
		lines.Where("release_day > '' AND closed_at IS NULL").Count(&c.Unreleased),
	)
	return c, err
}

// Attention is the work on orders that the admin's front page shows.
type Attention struct {
	New      int64 // orders that have a line with the status "new"
	MustTell int64 // orders whose visitor's last news has become false
	Missing  int64 // lines whose held copies the count no longer includes
	PutBack  int64 // parcels that nobody will collect
	Unwanted int64 // lines that were cancelled while their books were on order
	Flooded  bool  // so many copies are held for visitors that no more are
}

// Attention counts that work.
func (s *Store) Attention(ctx context.Context) (a Attention, err error) {
	a.Flooded, err = flooded(s.db.Read(ctx))
	if err != nil {
		return a, err
	}
	lines := s.db.Read(ctx).Model(&Line{}).Session(&gorm.Session{})
	err = db.FirstError(
		lines.Where("status = ? AND off_desk = FALSE", StatusNew).Distinct("order_id").Count(&a.New),
		lines.Where("must_tell = TRUE").Distinct("order_id").Count(&a.MustTell),
		lines.Where("hold = ?", HoldMissing).Count(&a.Missing),
		lines.Where("hold = ?", holdPutBack).Count(&a.PutBack),
		lines.Where("hold = ?", holdUnwanted).Count(&a.Unwanted),
	)
	return a, err
}

// MoneyAttention is the work on paid orders that the admin's front page shows. The figures count orders.
type MoneyAttention struct {
	payments.Attention
	Withdrawing int64
	Overdue     int64
	Missing     int64 // with a paid line whose copy has gone
}

// MoneyAttention returns that work.
func (s *Store) MoneyAttention(ctx context.Context) (a MoneyAttention, err error) {
	a.Attention, err = payments.ReadAttention(ctx, s.db)
	if err != nil {
		return a, err
	}
	orders := s.db.Read(ctx).Model(&Line{}).Distinct("order_id").Session(&gorm.Session{})
	return a, db.FirstError(
		orders.Where("withdrawing = TRUE").Count(&a.Withdrawing),
		orders.Where(paidAndOverdue, s.db.Now()).Count(&a.Overdue),
		orders.Where("hold = ? AND paid = TRUE", HoldMissing).Count(&a.Missing),
	)
}
