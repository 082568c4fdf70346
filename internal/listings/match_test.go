package listings_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
)

const pride book.ISBN = "9780141439518"

// row is a listing in a till's file. name says which it really is, and is hidden from Match.
type row struct {
	name, id string
	traits   facts.Traits
	price    int64
}

func (r row) entry() listings.Entry {
	return listings.Entry{ID: listings.HashOf(r.id), Price: r.price, Stock: book.InStock}.WithTraits(r.traits, true)
}

// shelf keeps the listings of one ISBN from file to file, as the importer does.
type shelf struct {
	stored []listings.Entry
	names  map[book.ISBN]string // of the row that a key last stood for
}

// take matches a whole file, and returns what each row was known as before: "" for a new listing.
func (s *shelf) take(rows []row) (known []string, keys []book.ISBN) {
	var listed []listings.Entry
	for _, r := range rows {
		listed = append(listed, r.entry())
	}
	handover := listings.Match(pride, s.stored, listed, false, func(code book.ISBN) bool { return s.names[code] != "" })
	for i := range s.stored {
		s.stored[i].Stock = book.SoldOut
		if handover.Out != "" && s.stored[i].Key == pride {
			s.stored[i].Key = handover.Out
			s.names[handover.Out] = s.names[pride]
			delete(s.names, pride)
		}
	}
	for _, e := range listed {
		known = append(known, s.names[e.Key])
		keys = append(keys, e.Key)
	}
	for i, e := range listed {
		s.stored = append(slices.DeleteFunc(s.stored, func(old listings.Entry) bool { return old.Key == e.Key }), e)
		s.names[e.Key] = rows[i].name
	}
	return known, keys
}

func TestAListingIsFoundAgain(t *testing.T) {
	var (
		fresh  = facts.Traits{}
		good   = facts.Traits{Used: true, Condition: "Good"}
		fair   = facts.Traits{Used: true, Condition: "Fair"}
		signed = facts.Traits{Signed: true}
	)
	for name, c := range map[string]struct {
		before, after []row
		want          []string
	}{
		"new prices":                     {[]row{{"a", "", fresh, 1699}, {"b", "", good, 350}}, []row{{"", "", good, 2000}, {"", "", fresh, 999}}, []string{"b", "a"}},
		"ids whose prices cross":         {[]row{{"a", "1", good, 350}, {"b", "2", good, 500}}, []row{{"", "1", good, 500}, {"", "2", good, 350}}, []string{"a", "b"}},
		"an id that is graded anew":      {[]row{{"a", "1", good, 350}, {"b", "2", good, 500}}, []row{{"", "2", fair, 200}}, []string{"b"}},
		"one of two is sold":             {[]row{{"a", "", good, 350}, {"b", "", good, 500}}, []row{{"", "", good, 500}}, []string{"b"}},
		"one of two, at another price":   {[]row{{"a", "", good, 350}, {"b", "", good, 500}}, []row{{"", "", good, 450}}, []string{""}},
		"another id at the same price":   {[]row{{"a", "1", good, 350}}, []row{{"", "2", good, 350}}, []string{""}},
		"another grade without an id":    {[]row{{"a", "", good, 350}}, []row{{"", "", fair, 350}}, []string{""}},
		"only the signed copy is left":   {[]row{{"a", "", fresh, 1699}, {"b", "", signed, 1699}}, []row{{"", "", signed, 1699}}, []string{"b"}},
		"a used copy replaces new ones":  {[]row{{"a", "", fresh, 1699}}, []row{{"", "", good, 1699}}, []string{""}},
		"new copies join a used one":     {[]row{{"a", "", good, 350}}, []row{{"", "", fresh, 1699}, {"", "", good, 350}}, []string{"", "a"}},
		"the till starts to give ids":    {[]row{{"a", "", fresh, 1699}, {"b", "", good, 350}}, []row{{"", "1", fresh, 1699}, {"", "2", good, 350}}, []string{"a", "b"}},
		"the cheaper new copies are out": {[]row{{"a", "", fresh, 500}, {"b", "", fresh, 900}}, []row{{"", "", fresh, 900}}, []string{"b"}},
	} {
		s := shelf{names: map[book.ISBN]string{}}
		s.take(c.before)
		if got, _ := s.take(c.after); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

// A shop's copies come, go and change their prices, and its till lists them in any order.
func TestAKeyNeverSlidesOntoAnotherCopy(t *testing.T) {
	all := []row{
		{name: "new"}, {name: "signed", traits: facts.Traits{Signed: true}}, {name: "good", traits: facts.Traits{Used: true, Condition: "Good"}},
		{name: "fair", traits: facts.Traits{Used: true, Condition: "Fair"}}, {name: "also good", traits: facts.Traits{Used: true, Condition: "Good"}},
	}
	rapid.Check(t, func(t *rapid.T) {
		hasIDs := rapid.Bool().Draw(t, "ids")
		copies := all
		if !hasIDs {
			copies = all[:4] // nothing could tell the two good ones apart
		}
		s := shelf{names: map[book.ISBN]string{}}
		var earlier []row
		for range 6 {
			rows := rapid.Permutation(copies).Draw(t, "rows")[:rapid.IntRange(1, len(copies)).Draw(t, "count")]
			for i := range rows {
				rows[i].price = 100 * rapid.Int64Range(1, 4).Draw(t, "price")
				if hasIDs {
					rows[i].id = rows[i].name
				}
			}
			known, keys := s.take(rows)
			for i, r := range rows {
				stayed := slices.ContainsFunc(earlier, func(old row) bool { return old.name == r.name })
				if known[i] != r.name && (stayed || known[i] != "") {
					t.Fatalf("%q is taken for %q", r.name, known[i])
				}
				if r.name == "new" && keys[i] != pride || slices.Index(keys, keys[i]) != i {
					t.Fatalf("%q has the key %s, of %v", r.name, keys[i], keys)
				}
			}
			earlier = rows
		}
	})
}
