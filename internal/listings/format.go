package listings

import (
	"slices"
	"strings"

	"shelftalker/app/words"
)

// MaxFormat is the longest format, in characters.
const MaxFormat = 60

// formats has the usual names of each format, folded, by its key in the group "format" of the language files. BB, BC, BH and AC
// are ONIX's codes, which wholesalers pass on to tills.
var formats = map[string][]string{
	"paperback": phrases(`paperback, pb, pbk, bc, softcover, soft cover, softback, trade paperback, trade paper, tpb, broche, taschenbuch, tb, kartoniert, broschiert,
		broschur, tapa blanda, rustica, brossura, capa mole`),
	"pocket":      phrases(`mass market paperback, mass market, mmpb, poche, livre de poche, bolsillo, tascabile`),
	"hardback":    phrases(`hardback, hardcover, hard cover, hb, hbk, hc, bb, cloth, relie, gebunden, gebundene ausgabe, tapa dura, rilegato, gebonden, capa dura`),
	"board":       phrases(`board book, bh, pappbilderbuch, tout carton`),
	"audio":       phrases(`audio, audiobook, audio book, audio cd, cd audio, ac, livre audio, horbuch, audiolibro, luisterboek`),
	"large_print": phrases(`large print, large print edition, gros caracteres, grands caracteres, grossdruck`),
}

// FormatKey returns the key of a usual format, such as "hardback" for "Relié", and "" for any other text.
func FormatKey(text string) string {
	folded := words.Fold(text)
	for key, names := range formats {
		if slices.Contains(names, folded) {
			return key
		}
	}
	return ""
}

// FormatIn returns the part of a variant's name that is a format, as it is written: "Hardback" for "Hardback / Used".
func FormatIn(name string) string {
	for _, part := range partBreak.Split(name, 20) {
		part = strings.TrimSpace(part)
		if len(part) > 3 && FormatKey(part) != "" { // shorter ones may mean anything here
			return part
		}
	}
	return ""
}

// FormatInTitle is FormatIn for what follows the title itself, as in "Emma (Large Print)" or "Emma - Austen, Jane - Paperback".
func FormatInTitle(title string) string {
	if at := partBreak.FindStringIndex(title); at != nil {
		return FormatIn(title[at[1]:])
	}
	return ""
}

// withoutFormat turns "Signed hardback" into "signed".
func withoutFormat(text string) string {
	return strings.Join(slices.DeleteFunc(strings.Fields(words.Fold(text)), func(word string) bool { return FormatKey(word) != "" }), " ")
}
