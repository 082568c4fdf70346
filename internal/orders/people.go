package orders

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"gorm.io/gorm"

	"shelftalker/app/words"
	"shelftalker/internal/contact"
	"shelftalker/internal/db"
)

// Person is all that the shop has stored under one contact.
type Person struct {
	// Key is an e-mail address or a phone number, in one spelling for all. For an order that staff entered without a contact, it
	// is "#" and the order's number.
	Key          string
	Contact      string
	Names        []string
	Reservations int // lines
	Open         int // of the reserved books
	StockAlerts  int
}

// People returns up to limit people whose name or contact has every word of text. country is the shop's, for reading phone numbers.
func (s *Store) People(ctx context.Context, text, country string, limit int) (people []Person, err error) {
	keys, err := s.personKeys(ctx, text, country)
	if err != nil {
		return nil, err
	}
	for _, key := range keys {
		if len(people) == limit {
			break
		}
		listed := func(p Person) bool {
			return isPhoneKey(key) && isPhoneKey(p.Key) && contact.SamePhone(p.Key, key, country)
		}
		if slices.ContainsFunc(people, listed) {
			continue
		}
		person, err := s.person(ctx, key, country)
		if err != nil {
			return nil, err
		}
		people = append(people, person)
	}
	return people, nil
}

// personKeys returns the keys of the records that match a search, in order.
func (s *Store) personKeys(ctx context.Context, text, country string) ([]string, error) {
	if words.Fold(text) == "" {
		return nil, nil
	}
	var ids []int64 // these come from an index alone
	var alerts []StockAlert
	err := db.FirstError(
		withWords(s.db.Read(ctx), text).Model(&Order{}).Limit(db.MaxInList).Pluck("id", &ids),
		withWords(s.db.Read(ctx), text).Select("email").Limit(db.MaxInList).Find(&alerts),
	)
	if err != nil {
		return nil, err
	}
	var orders []Order
	err = s.db.Read(ctx).Select("id", "email", "phone").Find(&orders, "id IN ?", ids).Error
	keys := map[string]bool{}
	for _, order := range orders {
		switch {
		case order.Email != "":
			keys[ContactKey(order.Email)] = true
		case order.Phone != "":
			keys[contact.Canonical(order.Phone, country)] = true
		default:
			keys["#"+strconv.FormatInt(order.ID, 10)] = true
		}
	}
	for _, alert := range alerts {
		keys[ContactKey(alert.Email)] = true
	}
	return slices.Sorted(maps.Keys(keys)), err
}

func isPhoneKey(key string) bool {
	return key != "" && !strings.Contains(key, "@") && !strings.HasPrefix(key, "#")
}

func (s *Store) person(ctx context.Context, key, country string) (Person, error) {
	lines, alerts, err := recordsOf(s.db.Read(ctx), key, country)
	person := Person{Key: key, Reservations: len(lines), Open: len(openLines(lines)), StockAlerts: len(alerts)}
	for _, alert := range alerts {
		person.Contact = alert.Email
	}
	for _, l := range lines {
		person.Contact = l.Order.Contact()
		if !slices.Contains(person.Names, l.Order.Name) {
			person.Names = append(person.Names, l.Order.Name)
		}
	}
	return person, err
}

// recordsOf returns what is stored under a Person's Key, and has not been erased.
func recordsOf(conn *gorm.DB, key, country string) (lines []Line, alerts []StockAlert, err error) {
	var ids []int64
	switch {
	case isPhoneKey(key):
		ids, err = ordersOfPhone(conn, key, country)
	case strings.Contains(key, "@"):
		spellings := append(contact.Spellings(key), key)
		err = db.FirstError(
			conn.Model(&Order{}).Where("contact_key IN ?", spellings).Pluck("id", &ids),
			conn.Find(&alerts, "contact_key IN ?", spellings),
		)
	default:
		id, _ := strconv.ParseInt(strings.TrimPrefix(key, "#"), 10, 64) // 0 finds nothing
		ids = []int64{id}
	}
	if err != nil {
		return nil, nil, err
	}
	lines, err = findLines(conn.Where("order_id IN ? AND erased = FALSE", ids).Order("id"))
	return lines, alerts, err
}

// ordersOfPhone returns the ids of the orders that have a number. A ContactKey is only a number's last digits, so two people may
// share one: each order that has the key is then compared in full.
func ordersOfPhone(conn *gorm.DB, phone, country string) ([]int64, error) {
	keys := []string{ContactKey(phone)}
	for _, spelling := range contact.PhoneSpellings(phone, country) {
		keys = append(keys, ContactKey(spelling))
	}
	var similar []Order
	if err := conn.Order("id").Find(&similar, "contact_key IN ? AND phone <> ''", keys).Error; err != nil || len(similar) == 0 {
		return nil, err
	}
	having := func(number string) (ids []int64) {
		for _, order := range similar {
			if contact.SamePhone(order.Phone, number, country) {
				ids = append(ids, order.ID)
			}
		}
		return ids
	}
	if ids := having(phone); len(ids) > 0 || phone != similar[0].ContactKey {
		return ids, nil
	}
	// phone is only a ContactKey, as release 2's erase button sent it. That will do if all who have the key are one person.
	if ids := having(similar[0].Phone); len(ids) == len(similar) {
		return ids, nil
	}
	return nil, nil
}
