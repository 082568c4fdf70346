package models

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"gorm.io/gorm"

	"shelftalker/app/words"
	"shelftalker/internal/contact"
)

// eraseReservations removes from closed lines all that names a person or that one typed, and deletes their history and mails.
func (t *tx) eraseReservations(ids []int64) error {
	err := firstError(
		t.Delete(&ReservationEvent{}, "reservation_id IN ?", ids),
		t.Delete(&Mail{}, "reservation_id IN ?", ids),
		t.Exec("UPDATE reservations SET name = '', email = '', phone = '', note = '', description = '', contact_key = '', search_key = '', "+
			"network = '', must_tell = FALSE, erased = TRUE WHERE id IN ?", ids),
	)
	return cmp.Or(err, t.needScrub())
}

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
	// The ids come from an index alone. A title that happens to have the words does not count.
	ofPeople := s.read(ctx).Table("reservations").Select("id")
	for word := range strings.FieldsSeq(words.Fold(text)) {
		ofPeople = ofPeople.Where("INSTR(search_key, ?) > 0 AND INSTR(search_key, ?) < INSTR(search_key, ?)", word, word, searchKeyDivider)
	}
	var ids []int64
	var lines []Reservation
	var alerts []StockAlert
	err := firstError(
		ofPeople.Limit(maxInList).Find(&ids), whereSearchKey(s.read(ctx), text).Select("email").Limit(maxInList).Find(&alerts),
	)
	if err == nil {
		err = s.read(ctx).Select("id", "order_id", "email", "phone").Find(&lines, "id IN ?", ids).Error
	}
	keys := map[string]bool{}
	for _, r := range lines {
		switch {
		case r.Email != "":
			keys[ContactKey(r.Email)] = true
		case r.Phone != "":
			keys[contact.Canonical(r.Phone, country)] = true
		default:
			keys["#"+strconv.FormatInt(r.Number(), 10)] = true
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
	lines, alerts, err := recordsOf(s.read(ctx), key, country)
	person := Person{Key: key, Reservations: len(lines), Open: len(Order(lines).Open()), StockAlerts: len(alerts)}
	for _, alert := range alerts {
		person.Contact = alert.Email
	}
	for _, r := range lines {
		person.Contact = cmp.Or(r.Email, r.Phone)
		if !slices.Contains(person.Names, r.Name) {
			person.Names = append(person.Names, r.Name)
		}
	}
	return person, err
}

func recordsOf(db *gorm.DB, key, country string) (lines []Reservation, alerts []StockAlert, err error) {
	switch {
	case isPhoneKey(key):
		lines, err = linesOfPhone(db, key, country)
	case strings.Contains(key, "@"):
		spellings := append(contact.Spellings(key), key)
		err = firstError(db.Order("id").Find(&lines, "contact_key IN ?", spellings), db.Find(&alerts, "contact_key IN ?", spellings))
	default:
		number, _ := strconv.ParseInt(strings.TrimPrefix(key, "#"), 10, 64) // 0 finds nothing
		err = db.Find(&lines, "order_id = ? AND order_id <> 0 AND erased = FALSE", number).Error
	}
	return lines, alerts, err
}

// linesOfPhone returns the lines that have a number. A ContactKey does for the number, unless several people have that key.
func linesOfPhone(db *gorm.DB, phone, country string) ([]Reservation, error) {
	keys := []string{ContactKey(phone)}
	for _, spelling := range contact.PhoneSpellings(phone, country) {
		keys = append(keys, ContactKey(spelling))
	}
	var similar []Reservation
	if err := db.Order("id").Find(&similar, "contact_key IN ? AND phone <> ''", keys).Error; err != nil {
		return nil, err
	}
	having := func(number string) []Reservation {
		return slices.DeleteFunc(slices.Clone(similar), func(r Reservation) bool { return !contact.SamePhone(r.Phone, number, country) })
	}
	lines := having(phone)
	if len(lines) == 0 && len(similar) > 0 && phone == similar[0].ContactKey && len(having(similar[0].Phone)) == len(similar) {
		return similar, nil
	}
	return lines, nil
}

// Erase erases all that is stored under a Person's Key. Their open reservations are cancelled, without a mail.
func (s *Store) Erase(ctx context.Context, key, country string) error {
	err := s.write(ctx, func(t *tx) error {
		lines, alerts, err := recordsOf(t.DB, key, country)
		if err != nil {
			return err
		}
		if _, err := t.move(Order(lines).Open(), ActionCancel, "", OrderTerms{}); err != nil {
			return err
		}
		for chunk := range slices.Chunk(reservationIDs(lines), maxInList) {
			if err := t.eraseReservations(chunk); err != nil {
				return err
			}
		}
		for _, alert := range alerts {
			if err := t.deleteStockAlerts("id = ?", alert.ID); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return s.scrub(ctx)
}
