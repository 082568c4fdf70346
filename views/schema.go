package views

import (
	"cmp"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/listings"
	"shelftalker/lang"
)

const schemaContext = "https://schema.org"

// thing has the few schema.org properties that the shop uses.
type thing struct {
	Context       string    `json:"@context,omitempty"`
	Type          string    `json:"@type"`
	Name          string    `json:"name,omitempty"`
	URL           string    `json:"url,omitempty"`
	Image         string    `json:"image,omitempty"`
	ISBN          book.ISBN `json:"isbn,omitempty"`
	Author        []thing   `json:"author,omitempty"`
	Offers        *thing    `json:"offers,omitempty"`
	Price         string    `json:"price,omitempty"`
	PriceCurrency string    `json:"priceCurrency,omitempty"`
	Availability  string    `json:"availability,omitempty"`
	Condition     string    `json:"itemCondition,omitempty"`
	Elements      []thing   `json:"itemListElement,omitempty"`
	Position      int       `json:"position,omitempty"`
	Item          *thing    `json:"item,omitempty"`
}

func (s *Shop) itemList(post *models.Post, books []book.Shown) thing {
	list := thing{Context: schemaContext, Type: "ItemList", Name: post.Title}
	for i, b := range books {
		list.Elements = append(list.Elements, thing{Type: "ListItem", Position: i + 1, Item: new(s.bookData(b, ""))})
	}
	return list
}

func (s *Shop) bookData(b book.Shown, context string) thing {
	data := thing{Context: context, Type: "Book", Name: b.Title, URL: s.URL + BookPath(b.ISBN), ISBN: listings.ISBNOf(b.Copy)}
	if data.ISBN == "" && len(b.Authors) == 0 { // a card or a bag, probably
		data.Type = "Product"
	}
	for _, author := range b.Authors {
		data.Author = append(data.Author, thing{Type: "Person", Name: author})
	}
	if b.Cover != "" {
		data.Image = s.URL + ImagePath(b.Cover)
	}
	if b.Price.Known() {
		data.Offers = &thing{Type: "Offer", Price: lang.Decimal(b.Price), PriceCurrency: b.Price.Currency, Availability: availability(b.Stock)}
		if b.Listing.Used {
			data.Offers.Condition = schemaContext + "/UsedCondition"
		}
		if listings.Unavailable(b.Copy) {
			data.Offers.Availability = availability(book.SoldOut)
		}
	}
	return data
}

func availability(stock book.Availability) string {
	switch stock {
	case book.InStock:
		return schemaContext + "/InStock"
	case book.OnOrder, book.Orderable:
		return schemaContext + "/BackOrder"
	case book.Preorder:
		return schemaContext + "/PreOrder"
	case book.SoldOut:
		return schemaContext + "/OutOfStock"
	}
	return ""
}

// eventThing is an event in schema.org's terms.
type eventThing struct {
	thing
	Description    string `json:"description,omitempty"`
	StartDate      string `json:"startDate"`
	EndDate        string `json:"endDate"`
	Status         string `json:"eventStatus"`
	AttendanceMode string `json:"eventAttendanceMode"`
	Location       place  `json:"location"`
	Organiser      thing  `json:"organizer"` //nolint:misspell // schema.org's name
}

type place struct {
	thing
	Address string `json:"address,omitempty"`
}

func (s *Shop) eventData(post *models.Post) eventThing {
	e := post.Event
	start, end := s.machineTimes(e)
	data := eventThing{
		thing:       thing{Context: schemaContext, Type: "Event", Name: post.Title, URL: s.URL + PathOf(post)},
		Description: s.summary(post, 300), StartDate: start, EndDate: end,
		Status: schemaContext + "/EventScheduled", AttendanceMode: schemaContext + "/OfflineEventAttendanceMode",
		Location:  place{thing{Type: "Place", Name: cmp.Or(e.Place, s.Site.Name)}, cmp.Or(e.Place, s.addressLine())},
		Organiser: thing{Type: "BookStore", Name: s.Site.Name, URL: s.URL + "/"},
	}
	if e.Cancelled {
		data.Status = schemaContext + "/EventCancelled"
	} else if e.BookingURL != "" {
		data.Offers = &thing{Type: "Offer", URL: e.BookingURL}
	}
	if post.HeaderImage != "" {
		data.Image = s.URL + ImagePath(post.HeaderImage)
	}
	return data
}
