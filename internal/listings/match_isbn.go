package listings

import (
	"cmp"
	"slices"

	"shelftalker/app/book"
)

// This file is the part of Match that decides which listing is keyed by the ISBN itself: the new copies, or else the cheapest in stock.

func (m *matcher) storedWithISBN() *Entry { return withKey(m.stored, m.isbn) }

func withKey(entries []Entry, key book.ISBN) *Entry {
	if at := slices.IndexFunc(entries, func(e Entry) bool { return e.Key == key }); at >= 0 {
		return &entries[at]
	}
	return nil
}

// adopt is for an ISBN that was stored without a word on its condition, when rows now have one. It may have been a used copy all
// along, and is then the row at its price. In a file of changes, it is the only row.
func (m *matcher) adopt(partial bool) {
	old := m.storedWithISBN()
	if old == nil || m.claimed[m.isbn] || old.graded || old.special || old.ID != 0 || old.Stock == book.SoldOut {
		return
	}
	adopted := m.best(func(e Entry) bool {
		return e.Price == old.Price && (e.graded || !partial)
	})
	if partial && len(m.listed) == 1 && m.listed[0].graded && m.listed[0].Key == "" {
		adopted = &m.listed[0]
	}
	if adopted != nil {
		m.give(adopted, m.isbn)
	}
}

// giveISBN gives the ISBN to an entry that has no key yet, if that has a better right to it than the listing which has it. One
// that has a code keeps that.
func (m *matcher) giveISBN() Handover {
	old := m.storedWithISBN()
	holder := withKey(m.listed, m.isbn)
	ordinary := m.best(m.isOrdinary)
	next := cmp.Or(ordinary, m.best(anyEntry))
	switch {
	case next == nil, holder != nil && !holder.special:
	case old == nil:
		m.give(next, m.isbn)
	case holder == nil && ordinary != nil && standsFor(*ordinary, *old):
		m.give(ordinary, m.isbn)
	case ordinary != nil, holder == nil && old.special && next.Stock != book.SoldOut:
		return m.handOver(*cmp.Or(holder, old), holder, next)
	}
	return Handover{}
}

// standsFor reports whether new copies that matched nothing are those stored under the ISBN. They are not if the till has given
// them another id and another price. A row that has neither a price nor a condition, as in a mere count, stands for any copy.
func standsFor(listed, old Entry) bool {
	if old.special {
		return listed.Price == 0 && !listed.graded
	}
	return listed.ID == 0 || old.ID == 0 || listed.Price == 0 || old.Stock == book.SoldOut
}

// handOver takes the ISBN from a listing. holder is its entry among the listed, or nil if it is not there.
func (m *matcher) handOver(earlier Entry, holder, next *Entry) Handover {
	handover := Handover{Out: m.newCode(earlier)}
	m.claimed[handover.Out] = true
	if holder != nil {
		holder.Key = handover.Out
	}
	handover.In = m.newCode(*next)
	m.give(next, m.isbn)
	return handover
}

// best returns, of the entries without a key that pass a test, the one that is available soonest and then the cheapest. It may be nil.
func (m *matcher) best(passes func(Entry) bool) (best *Entry) {
	unpriced := func(e *Entry) int {
		if e.Price == 0 {
			return 1
		}
		return 0
	}
	for i := range m.listed {
		e := &m.listed[i]
		if e.Key != "" || e.Withdrawn || !passes(*e) {
			continue
		}
		if best == nil || cmp.Or(stockRank(e)-stockRank(best), unpriced(e)-unpriced(best), cmp.Compare(e.Price, best.Price)) < 0 {
			best = e
		}
	}
	return best
}

func stockRank(e *Entry) int {
	return slices.Index([]book.Availability{book.InStock, book.OnOrder, book.Orderable, book.Unknown, book.SoldOut}, e.Stock)
}
