package tabular

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"shelftalker/app/book"
)

var (
	// nameExtras matches what is not part of a name: a role or dates in brackets, or a library's ", 1775-1817".
	nameExtras = regexp.MustCompile(`\s*(?:\([^()]*\)|\[[^\[\]]*\])|,\s*\d{4}\??\s*-.*$`)
	nameSuffix = regexp.MustCompile(`(?i)^(?:jr|sr|jnr|snr|ii|iii|iv)\.?$`)
	// andOthers matches the end of a list that is cut short.
	andOthers = regexp.MustCompile(`(?i)[\s,;]+(?:et\.? ?all?(?:ii|ia)?|(?:and|&) others|u\. ?a|e\. ?a|y otros|e altri|et autres|und andere)\.?\s*$`)
	// degree matches letters after a name that are no part of it, once their dots are removed.
	degree = regexp.MustCompile(`(?i)^(?:[a-z]{0,3}phd|dphil|mphil|md|rdn?|rn|dds|dvm|edd|psyd|mph|mba|msc|bsc|mfa|msw|lcsw|lmft|cpa|esq|obe|mbe|cbe|frcp|frs|qc|kc)$`)
	// role matches what libraries and wholesalers write after a name.
	role = regexp.MustCompile(`(?i)^(?:eds?|editors?|hrsg|dir|trans|transl|translator|trad|ill|illus|illustrator|author|auteur)\.?$`)
	// title matches a form of address before a name.
	title  = regexp.MustCompile(`^(?:Sir|Dame|Lord|Lady|Dr|Prof|Rev)\.? `)
	noName = regexp.MustCompile(`(?i)^(?:unknown|inconnu|unbekannt|desconocido|sconosciuto|onbekend|desconhecido)$`)

	conjunctions = []string{" & ", " and ", " et ", " und "}
	particles    = []string{"de", "del", "della", "di", "da", "du", "la", "le", "van", "von", "der", "den"}
)

// Authors reads the names in a cell, each with the given name first.
func Authors(cell string) []string { return KeepNames(splitAuthors(CleanText(cell))) }

// splitAuthors splits a cell at the marks and words that part names.
func splitAuthors(cell string) []string {
	const longest = book.MaxAuthors * book.MaxName
	cell = book.Clip(cell, longest)
	if strings.Contains(cell, " ") {
		cell = andOthers.ReplaceAllString(cell, "")
	}
	people := strings.FieldsFunc(withoutSlashes(cell), func(r rune) bool { return r == ';' || r == '|' || r == '\n' })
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

// withoutSlashes turns slashes between names into semicolons. It leaves those of "AC/DC" and "n/a".
func withoutSlashes(cell string) string {
	if !strings.Contains(cell, "/") {
		return cell
	}
	parts := strings.Split(strings.ReplaceAll(cell, " / ", ";"), "/")
	if slices.ContainsFunc(parts, func(part string) bool { return part != "" && utf8.RuneCountInString(part) < 3 }) {
		return strings.Join(parts, "/")
	}
	return strings.Join(parts, ";")
}

// SplitAtCommas reads "Austen, Jane" as one name, and both "Jane Austen, Mary Shelley" and "Austen, Jane, Shelley, Mary" as
// two. single says that the text is known to name one person.
func SplitAtCommas(text string, single bool) (names []string) {
	if !strings.Contains(text, ",") {
		return []string{text}
	}
	parts := nameParts(text)
	onlySurnames := len(parts)%2 == 1 && !slices.ContainsFunc(parts, func(part namePart) bool { return strings.Contains(part.text, " ") })
	single = single && len(parts) == 2
	for ; len(parts) > 0; parts = parts[1:] {
		name := parts[0].text + parts[0].suffix
		if len(parts) > 1 && !onlySurnames && (single || isInverted(parts[0].text, parts[1].text, len(parts))) {
			name = parts[1].text + " " + name + parts[1].suffix
			parts = parts[1:]
		}
		names = append(names, name)
	}
	return names
}

// namePart is the text between two commas, with any "Jr." that follows it.
type namePart struct{ text, suffix string }

// nameParts leaves out degrees and roles.
func nameParts(text string) (parts []namePart) {
	afterDegree := false
	for part := range strings.SplitSeq(text, ",") {
		part = strings.TrimSpace(part)
		bare := strings.ReplaceAll(strings.ReplaceAll(part, ".", ""), " ", "")
		// After a surname alone, "R. D." is initials and "Ed" is a name.
		complete := len(parts) > 1 || len(parts) == 1 && isWholeName(parts[0].text)
		switch {
		case part == "":
		case len(parts) > 0 && nameSuffix.MatchString(part):
			parts[len(parts)-1].suffix = " " + part
		case complete && degree.MatchString(bare), afterDegree && bare == strings.ToUpper(bare):
			afterDegree = true
		case complete && role.MatchString(part) && part != "Ed":
		default:
			parts = append(parts, namePart{text: part})
			afterDegree = false
		}
	}
	return parts
}

// isInverted reports whether two parts are one person's surname and given names. left is how many parts the list has from the first on.
func isInverted(first, second string, left int) bool {
	switch {
	case isWholeName(first) && startsWithGivenName(first) && left%2 == 1: // "Mary Shelley, Austen, Jane"
		return false
	case !isWholeName(first), !isWholeName(second):
		return true
	}
	return !startsWithGivenName(first) && areGivenNames(title.ReplaceAllString(second, "")) // "García Márquez, Gabriel José"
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
