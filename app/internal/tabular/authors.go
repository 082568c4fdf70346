package tabular

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"shelftalker/app/book"
)

var (
	// nameExtras matches what is not part of a name: a role or dates in brackets, or a library's ", 1775-1817".
	nameExtras = regexp.MustCompile(`\s*(?:\([^()]*\)|\[[^\[\]]*\])|,\s*\d{4}\??\s*-.*$`)
	nameSuffix = regexp.MustCompile(`(?i)^(?:jr|sr|ii|iii|iv|ph\.?d|m\.?d)\.?$`)
	noName     = regexp.MustCompile(`(?i)^(?:unknown|inconnu|unbekannt|desconocido|sconosciuto|onbekend|desconhecido)$`)

	conjunctions = []string{" & ", " and ", " et ", " und "}
	particles    = []string{"de", "del", "della", "di", "da", "du", "la", "le", "van", "von", "der", "den"}
)

// Authors reads the names in a cell, each with the given name first.
func Authors(cell string) []string { return KeepNames(splitAuthors(CleanText(cell))) }

// splitAuthors splits a cell at the marks and words that part names.
func splitAuthors(cell string) []string {
	const longest = book.MaxAuthors * book.MaxName
	people := strings.FieldsFunc(strings.ReplaceAll(book.Clip(cell, longest), " / ", ";"), func(r rune) bool { return r == ';' || r == '|' || r == '\n' })
	for _, conjunction := range conjunctions {
		if !strings.Contains(cell, conjunction) {
			continue
		}
		var split []string
		for _, text := range people {
			// "Jacob and Wilhelm Grimm" is not two whole names.
			parts := strings.Split(text, conjunction)
			if slices.ContainsFunc(parts, func(part string) bool { return len(strings.Fields(part)) < 2 }) {
				parts = []string{text}
			}
			split = append(split, parts...)
		}
		people = split
	}
	var names []string
	for _, text := range people {
		if strings.ContainsAny(text, "([-") {
			text = nameExtras.ReplaceAllString(text, "")
		}
		names = append(names, SplitAtCommas(text, len(people) > 1 && strings.Contains(cell, ";"))...)
	}
	return names
}

// SplitAtCommas reads "Austen, Jane" as one name and "Jane Austen, Mary Shelley" as two. single says that the
// text is known to name one person.
func SplitAtCommas(text string, single bool) []string {
	if !strings.Contains(text, ",") {
		return []string{text}
	}
	var parts []string
	for part := range strings.SplitSeq(text, ",") {
		if part = strings.TrimSpace(part); part != "" {
			parts = append(parts, part)
		}
	}
	suffix := ""
	if last := len(parts) - 1; last > 0 && nameSuffix.MatchString(parts[last]) {
		parts, suffix = parts[:last], " "+parts[last]
	}
	if len(parts) == 2 && (single || !isWholeName(parts[0]) || !isWholeName(parts[1])) {
		parts = []string{parts[1] + " " + parts[0]}
	}
	if len(parts) > 0 {
		parts[len(parts)-1] += suffix
	}
	return parts
}

// isWholeName is true of "Jane Austen" and "E. M. Forster", and false of "Austen", "Le Guin" and "Ursula K.".
func isWholeName(text string) bool {
	parts := strings.Fields(strings.ToLower(text))
	last := parts[len(parts)-1]
	return len(parts) > 1 && !slices.Contains(particles, parts[0]) && !slices.Contains(particles, last) && !strings.HasSuffix(last, ".")
}

// KeepNames drops repeats and placeholders such as "Unknown", and applies package book's limits.
func KeepNames(names []string) []string {
	var kept []string
	for _, name := range names {
		name = book.Clip(OneLine(name), book.MaxName)
		if len(kept) < book.MaxAuthors && strings.ContainsFunc(name, unicode.IsLetter) && !slices.Contains(kept, name) &&
			(strings.Contains(name, " ") || !placeholder.MatchString(name) && !noName.MatchString(name)) {
			kept = append(kept, name)
		}
	}
	return kept
}
