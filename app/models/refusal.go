package models

// Refusal is the error for a write that breaks a rule of the shop. Its text is English, and can be shown to staff.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// refusalMessages gives the id, in the language files, of each Refusal that this package defines.
var refusalMessages = map[Refusal]string{
	ErrConflict:   "refusal.conflict",
	ErrSlugTaken:  "refusal.slug_taken",
	ErrEmailTaken: "refusal.email_taken",
	ErrLastAdmin:  "refusal.last_admin",
	ErrOverBudget: "refusal.over_budget",

	ErrNothingToUndo: "refusal.nothing_to_undo",
	ErrStockChanged:  "refusal.stock_changed",

	ErrCopyGone:           "refusal.copy_gone",
	ErrReservationChanged: "refusal.reservation_changed",

	errAlready(ReservationOrdered):   "refusal.already_ordered",
	errAlready(ReservationNew):       "refusal.already_new",
	errAlready(ReservationReady):     "refusal.already_ready",
	errAlready(ReservationCollected): "refusal.already_collected",
	errAlready(ReservationCancelled): "refusal.already_cancelled",
}

// Translation implements lang.Translatable. A Refusal that this package does not define keeps its own text.
func (r Refusal) Translation() (id string, namesAndValues []any) {
	if id, ok := refusalMessages[r]; ok {
		return id, nil
	}
	return "refusal.verbatim", []any{"Text", string(r)}
}
