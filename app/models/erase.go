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
)

// eraseReservations removes from closed lines all that names a person or that one typed, and deletes their history and mails.
func (t *tx) eraseReservations(ids []int64) error {
	return firstError(
		t.Delete(&ReservationEvent{}, "reservation_id IN ?", ids),
		t.Delete(&Mail{}, "reservation_id IN ?", ids),
		t.Exec("UPDATE reservations SET name = '', email = '', phone = '', note = '', description = '', contact_key = '', search_key = '', "+
			"erased = TRUE WHERE id IN ?", ids),
	)
}

// Person is all that the shop has stored under one contact.
type Person struct {
	// Key is the ContactKey. For an order that staff entered without a contact, it is "#" and the order's number.
	Key          string
	Contact      string
	Names        []string
	Reservations int // lines
	Open         int // of the reserved books
	StockAlerts  int
}

// FindPeople returns up to limit people whose name or contact has every word of text.
func (s *Store) FindPeople(ctx context.Context, text string, limit int) ([]Person, error) {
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
		ofPeople.Limit(maxInList).Find(&ids), whereSearchKey(s.read(ctx), text).Select("contact_key").Limit(maxInList).Find(&alerts),
	)
	if err == nil {
		err = s.read(ctx).Select("id", "order_id", "contact_key").Find(&lines, "id IN ?", ids).Error
	}
	if err != nil {
		return nil, err
	}
	keys := map[string]bool{}
	for _, r := range lines {
		keys[cmp.Or(r.ContactKey, "#"+strconv.FormatInt(r.Number(), 10))] = true
	}
	for _, alert := range alerts {
		keys[alert.ContactKey] = true
	}
	people := make([]Person, min(limit, len(keys)))
	for i, key := range slices.Sorted(maps.Keys(keys))[:len(people)] {
		if people[i], err = s.person(ctx, key); err != nil {
			return nil, err
		}
	}
	return people, nil
}

func (s *Store) person(ctx context.Context, key string) (Person, error) {
	lines, alerts, err := recordsOf(s.read(ctx), key)
	person := Person{Key: key, Reservations: len(lines), Open: len(Order(lines).Open()), StockAlerts: len(alerts)}
	for _, alert := range alerts {
		person.Contact = alert.Email
	}
	for _, r := range lines {
		if person.Contact = cmp.Or(r.Email, r.Phone); !slices.Contains(person.Names, r.Name) {
			person.Names = append(person.Names, r.Name)
		}
	}
	return person, err
}

func recordsOf(db *gorm.DB, key string) (lines []Reservation, alerts []StockAlert, err error) {
	if number, withoutContact := strings.CutPrefix(key, "#"); withoutContact && !strings.Contains(key, "@") {
		id, _ := strconv.ParseInt(number, 10, 64) // 0 finds nothing
		err = db.Find(&lines, "order_id = ? AND order_id <> 0 AND erased = FALSE", id).Error
	} else if key != "" {
		err = firstError(db.Order("id").Find(&lines, "contact_key = ?", key), db.Find(&alerts, "contact_key = ?", key))
	}
	return lines, alerts, err
}

// ErasePerson erases all that is stored under a Person's Key. Their open reservations are cancelled, without a mail.
func (s *Store) ErasePerson(ctx context.Context, key string) error {
	return s.write(ctx, func(t *tx) error {
		lines, alerts, err := recordsOf(t.DB, key)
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
		if len(alerts) == 0 {
			return nil
		}
		return t.deleteStockAlerts("contact_key = ?", key)
	})
}
