package listings

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/listings/facts"
)

// Entry is what Match knows of a listing: one that is stored, or one in a new file or reply. It has hashes in place of texts,
// because a whole shop's are in memory together.
type Entry struct {
	Key   book.ISBN
	Named book.ISBN // a key that its row gives, as in the shop's own export
	ID    Hash      // of the till's or the source's own id; 0 if it has none
	Name  Hash      // of the words that describe it, apart from its traits
	Price int64
	Stock book.Availability
	// Withdrawn means that the entry only says that a stored listing has gone. If it is none of them, it gets no key.
	Withdrawn bool

	traits        Hash
	special, used bool
	graded        bool
}

// Hash stands for some texts.
type Hash uint64

// HashOf returns 0 if all the texts are empty.
func HashOf(texts ...string) Hash {
	if cmp.Or(texts...) == "" {
		return 0
	}
	sum := fnv.New64a()
	for _, text := range texts {
		sum.Write([]byte(text + "\x00"))
	}
	return Hash(sum.Sum64())
}

// WithTraits returns the entry with its traits. graded is as in Item.
func (e Entry) WithTraits(t facts.Traits, graded bool) Entry {
	e.special, e.used, e.graded = t.Special(), t.Used, graded
	if e.special {
		e.traits = HashOf(fmt.Sprint(t.Used, t.Signed, t.Marked), words.Fold(t.Condition))
	}
	return e
}

// Fingerprint is a short text that differs for listings whose traits differ.
func Fingerprint(t facts.Traits) string {
	return strconv.FormatUint(uint64(Entry{}.WithTraits(t, true).traits), 36)
}

// Handover says that an ISBN has become the key of another listing, as when new copies arrive of a book that was only there used.
// Holds and photographs must follow the listing that had it.
type Handover struct {
	Out book.ISBN // the code that the earlier listing gets
	In  book.ISBN // where the later listing's lines wait while it lacks the ISBN: before the handover, and after an undo
}

// Match sets the Key of each listed entry: that of the stored listing which it is, or else a new one. Entries that get the same key
// add up. All are of one ISBN or, if isbn is "", have none. taken reports the codes in use, and must include each that Match has
// given in an earlier call. partial means that a stored listing which is not among the listed may still be there.
//
// In doubt an entry counts as new, since a hold must never slide onto another copy. Say that two good copies at 3.50 and 5.00 are
// stored, and that a file has one at 4.50. It may be either, so it gets a code of its own, and both of the others are sold out.
func Match(isbn book.ISBN, stored, listed []Entry, partial bool, taken func(book.ISBN) bool) Handover {
	if isbn != "" && len(listed) == 1 && isSameOrdinary(isbn, stored, listed[0]) { // nearly every book of most shops
		listed[0].Key = isbn
		return Handover{}
	}
	m := matcher{isbn: isbn, stored: stored, listed: listed, taken: taken, claimed: map[book.ISBN]bool{}}
	for i := range listed {
		listed[i].Key = ""
	}
	m.matchByKey()
	m.matchByID()
	m.matchByDescription()
	var handover Handover
	if isbn != "" {
		m.adopt(partial)
		handover = m.giveISBN()
	}
	m.giveCodes()
	return handover
}

func isSameOrdinary(isbn book.ISBN, stored []Entry, listed Entry) bool {
	if len(stored) == 0 {
		return !listed.Withdrawn
	}
	return len(stored) == 1 && stored[0].Key == isbn && !stored[0].special && !listed.special && stored[0].ID == listed.ID
}

// matcher is the state of one Match.
type matcher struct {
	isbn           book.ISBN
	stored, listed []Entry
	taken          func(book.ISBN) bool
	claimed        map[book.ISBN]bool // the keys that listed entries have
}

// likeness is the part of an entry that one pass compares.
type likeness struct {
	id, name, traits Hash
	price            int64
	special          bool
}

// pass is one way in which two entries can be the same listing.
type pass struct {
	likeness       func(Entry) likeness
	stored, listed func(Entry) bool // which take part
}

func anyEntry(Entry) bool { return true }

func (m *matcher) matchByKey() {
	var stored map[book.ISBN]bool
	for i := range m.listed {
		e := &m.listed[i]
		if e.Named == "" {
			continue
		}
		if stored == nil {
			stored = map[book.ISBN]bool{}
			for _, old := range m.stored {
				stored[old.Key] = true
			}
		}
		if stored[e.Named] && !m.claimed[e.Named] {
			m.give(e, e.Named)
		}
	}
}

func (m *matcher) matchByID() {
	hasID := func(e Entry) bool { return e.ID != 0 }
	// A till may give the id of something that is sold out to something else.
	notReused := func(e Entry) bool { return e.ID != 0 && (m.isbn != "" || e.Stock != book.SoldOut) }
	ungraded := func(e Entry) bool { return notReused(e) && !e.graded }
	byID := func(e Entry) likeness { return likeness{id: e.ID} }
	for _, p := range []pass{
		{func(e Entry) likeness { return likeness{id: e.ID, name: e.Name, traits: e.traits, price: e.Price} }, hasID, hasID},
		{func(e Entry) likeness { return likeness{id: e.ID, name: e.Name, traits: e.traits} }, hasID, hasID},
		{func(e Entry) likeness { return likeness{id: e.ID, special: e.special} }, notReused, hasID}, // renamed, or graded anew
		{byID, ungraded, hasID},
		{byID, notReused, func(e Entry) bool { return e.ID != 0 && !e.graded }},
	} {
		m.pair(p)
	}
}

// matchByDescription never pairs two entries whose ids differ, unless they are new copies of an ISBN at one price.
func (m *matcher) matchByDescription() {
	withPrice := func(e Entry) likeness { return likeness{name: e.Name, traits: e.traits, price: e.Price} }
	withoutPrice := func(e Entry) likeness { return likeness{name: e.Name, traits: e.traits} }
	noID := func(e Entry) bool { return e.ID == 0 }
	onShelf := func(e Entry) bool { return e.Stock != book.SoldOut }
	restockable := func(e Entry) bool { return !e.used } // a used copy that is sold does not come back at another price
	for _, p := range []pass{
		{withPrice, noID, anyEntry},
		{withPrice, anyEntry, noID},
		{withPrice, m.isOrdinary, m.isOrdinary},
		{withoutPrice, both(onShelf, noID), anyEntry},
		{withoutPrice, onShelf, noID},
		{withoutPrice, restockable, noID},
	} {
		m.pair(p)
	}
}

func both(a, b func(Entry) bool) func(Entry) bool {
	return func(e Entry) bool { return a(e) && b(e) }
}

func (m *matcher) isOrdinary(e Entry) bool { return m.isbn != "" && !e.special }

// pair matches the entries that are alike, in order of price, if there are as many on each side. If even their prices are alike,
// nothing tells them apart, so it matches as many as it can, those on the shelf first.
func (m *matcher) pair(p pass) {
	type sides struct{ stored, listed []*Entry }
	groups := map[likeness]*sides{}
	for i := range m.listed {
		if e := &m.listed[i]; e.Key == "" && p.listed(*e) {
			like := p.likeness(*e)
			groups[like] = cmp.Or(groups[like], &sides{})
			groups[like].listed = append(groups[like].listed, e)
		}
	}
	for i := range m.stored {
		e := &m.stored[i]
		if group := groups[p.likeness(*e)]; group != nil && !m.claimed[e.Key] && p.stored(*e) {
			group.stored = append(group.stored, e)
		}
	}
	for like, group := range groups {
		if len(group.stored) != len(group.listed) && like.price == 0 {
			continue
		}
		slices.SortStableFunc(group.stored, byPrice)
		slices.SortStableFunc(group.listed, byPrice)
		for i := range min(len(group.stored), len(group.listed)) {
			m.give(group.listed[i], group.stored[i].Key)
		}
	}
}

func byPrice(a, b *Entry) int {
	return cmp.Or(cmp.Compare(a.Price, b.Price), cmp.Compare(stockRank(a), stockRank(b)))
}

func (m *matcher) give(e *Entry, key book.ISBN) {
	e.Key = key
	m.claimed[key] = true
}

// giveCodes keys the rest. New copies of an ISBN are all alike, so they join those at the same price or, if they have no price, the
// ISBN's own.
func (m *matcher) giveCodes() {
	for i := range m.listed {
		e := &m.listed[i]
		if e.Key != "" || e.Withdrawn {
			continue
		}
		if m.isOrdinary(*e) {
			e.Key = m.keyOfOrdinary(e.Price)
		}
		if e.Key == "" {
			m.give(e, m.newCode(*e))
		}
	}
}

func (m *matcher) keyOfOrdinary(price int64) book.ISBN {
	for _, other := range m.listed {
		if other.Key != "" && !other.special && (other.Price == price || price == 0 && other.Key == m.isbn) {
			return other.Key
		}
	}
	return ""
}

func (m *matcher) newCode(e Entry) book.ISBN {
	seed := fmt.Sprint(m.isbn, " ", e.Name, e.traits, e.Price)
	if e.ID != 0 {
		seed = fmt.Sprint(m.isbn, " ", e.ID)
	}
	return NewCode(seed, func(code book.ISBN) bool { return m.claimed[code] || m.taken(code) })
}
