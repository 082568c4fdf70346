package db

import "shelftalker/lang"

// Refusal is the error for a write that breaks a rule of the shop. Its text is English, and can be shown to staff.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// Translation implements lang.Translatable. It finds the message in the group "refusal" that has the same English text. A Refusal
// that has none is shown as it is.
func (r Refusal) Translation() (id string, namesAndValues []any) {
	const verbatim = "refusal.verbatim"
	for id, english := range lang.English().Group("refusal.") {
		if english == string(r) && id != verbatim {
			return id, nil
		}
	}
	return verbatim, []any{"Text", string(r)}
}
