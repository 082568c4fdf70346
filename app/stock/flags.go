package stock

import (
	"slices"
	"strings"

	"shelftalker/lang"
)

// This file finds the columns that say that an item is not for sale: a switch such as "Visible: no", or a status such as "Sold".

var (
	// The names of switches that hide an item when they are on, and of those that hide it when they are off.
	hidingWords = newWordSet(`hidden hide archived archive deleted disabled inactive blocked withdrawn sold private masque masquer cache supprime desactive inactif vendu
		versteckt ausgeblendet verborgen archiviert geloscht geloescht gesperrt deaktiviert inaktiv verkauft oculto archivado eliminado inactivo vendido bloqueado
		nascosto archiviato eliminato disattivato venduto gearchiveerd verwijderd inactief verkocht arquivado inativo`)
	showingWords = newWordSet(`visible visibility show shown active enabled published publish online listed forsale saleable actif visibilite publie afficher enligne envente
		sichtbar sichtbarkeit aktiv aktiviert veroffentlicht verkauflich anzeigen activo visibilidad publicado enventa attivo visibile pubblicato zichtbaar actief
		gepubliceerd tekoop visivel ativo`)
	// These name columns that often, but not always, say what is on sale.
	mayHideWords = newWordSet("discontinued obsolete delisted arrete auslauf descatalogado")
	mayShowWords = newWordSet("web website webshop internet ecommerce")
	// A "Date sold" column may hide the rows that have a date in it. "Date last sold" does not, since more copies may be in stock.
	whenWords = newWordSet("date datum fecha data")
	lastWords = newWordSet("last dernier derniere letzte letzter zuletzt ultima ultimo laatste")

	phrases = strings.NewReplacer("for sale", "forsale", "en ligne", "enligne", "en vente", "envente", "a la vente", "envente", "en venta", "enventa", "te koop", "tekoop")
	// flagQualifiers may stand beside such a word without changing what it means.
	flagQualifiers = newWordSet("is item product article artikel on in im sur en le the web website site shop webshop store catalog catalogue available disponible a la")
	statusWords    = newWordSet("status statut state etat estado stato situacao availability disponibilite visibility")

	// The values of a status.
	hiddenStates = newWordSet(`draft brouillon entwurf borrador bozza concept rascunho reserved onhold reserviert reserve reservado riservato gereserveerd
		incomplete unpublished offline removed ended notforsale unavailable`)
	shownStates = newWordSet(`instock new used ok live public current normal disponible verfugbar lieferbar disponibile beschikbaar available unlisted backorder
		outofstock soldout lowstock onorder preorder outofprint inprint search catalog`)
)

// flag is a column that may hide a row.
type flag struct {
	column   int
	onHides  bool // for a switch: which of its values hides
	isSwitch bool
	isDate   bool // any date hides
}

func (f flag) hides(cell string) bool {
	switch word := keyword(cell); {
	case hidingWords[word], hiddenStates[word]:
		return true
	case f.isDate:
		return strings.ContainsAny(cell, "123456789")
	case !f.isSwitch:
		return false
	case f.onHides:
		return switchIsOn(cell)
	}
	return isSwitch(cell) && !switchIsOn(cell)
}

// isSwitch is true of yes and no, however they are written, and false of words about stock.
func isSwitch(cell string) bool {
	word := keyword(cell)
	return (yesWords[word] || noWords[word]) && !shownStates[word]
}

// switchIsOn is false of WooCommerce's -1, which is a draft.
func switchIsOn(cell string) bool { return yesWords[keyword(cell)] && !strings.Contains(cell, "-1") }

func isState(cell string) bool {
	word := keyword(cell)
	return hidingWords[word] || hiddenStates[word] || showingWords[word] || shownStates[word]
}

// flagWords returns a name's words without its remarks, and with phrases such as "for sale" as one word.
func flagWords(name string) []string {
	return strings.Fields(phrases.Replace(foldName(remark.ReplaceAllString(name, ""))))
}

// flagOf reads a column as a flag, as well as its name allows.
func (l *mapping) flagOf(column int) flag {
	all := flagWords(l.Headers[column])
	negated := slices.Contains(all, "not") || slices.Contains(all, "non") || slices.Contains(all, "nicht")
	hiding := hidingWords.anyOf(all) || mayHideWords.anyOf(all)
	return flag{column: column, onHides: hiding != negated, isSwitch: true, isDate: hiding && whenWords.anyOf(all)}
}

// detectFlags uses the columns that are surely flags, and asks about those that would hide a row if they were.
func (l *mapping) detectFlags() {
	var doubtful []int
	for column := range l.Headers {
		if l.isRead(column) || slices.Contains(l.Columns[fieldCondition], column) {
			continue
		}
		f, verdict := l.judgeFlag(column)
		switch {
		case verdict == sureFlag:
			l.flags = append(l.flags, f)
			l.Columns[FieldForSale] = append(l.Columns[FieldForSale], column)
		case verdict == maybeFlag && slices.ContainsFunc(l.values(column), f.hides):
			doubtful = append(doubtful, column)
		}
	}
	// Do not ask about a file with locations or variants. Those tills write many unrelated yes/no columns, for pick-up, alerts and
	// the like, and their real flags are recognised by name.
	if len(doubtful) > 0 && len(l.flags) == 0 && len(l.outlets) == 0 && !l.hasVariants() {
		l.Questions[FieldForSale] = lang.Error("stock_question.for_sale", "Columns", l.joinNames(doubtful))
	}
}

// judgeFlag decides whether a column says which items are for sale, and if it does or may, how it is read. The first case that fits decides.
func (l *mapping) judgeFlag(column int) (flag, verdict) {
	all := flagWords(l.Headers[column])
	values := l.values(column)
	role := l.meanings[column].role
	named := hidingWords.anyOf(all) || showingWords.anyOf(all)
	plainName := !slices.ContainsFunc(all, func(word string) bool {
		return !hidingWords[word] && !showingWords[word] && !statusWords[word] && !flagQualifiers[word] && word != "not"
	})
	switches := count(values, isSwitch) == len(values)
	digits := len(values) > 0 && count(values, hasDigit) == len(values)
	asSwitch := l.flagOf(column)
	asStatus := flag{column: column}

	switch {
	case role == publishedRole && l.has(handleRole): // Shopify's is about its web shop; the till sells it still
		return flag{}, notFlag
	case role == publishedRole && digits && l.isWooCommerce():
		return asSwitch, sureFlag
	case role == publishedRole && digits: // it may be a year
		return flag{}, notFlag
	case asSwitch.isDate && !lastWords.anyOf(all): // "Deleted on"
		return asSwitch, maybeFlag
	case named && switches:
		mayBeCount := digits && notQuantityWords.anyOf(all) // "Sold: 1"
		return asSwitch, sureIf(plainName && !mayBeCount)
	case (mayHideWords.anyOf(all) || mayShowWords.anyOf(all) && len(all) <= 2) && switches:
		return asSwitch, maybeFlag
	case statusWords.anyOf(all) && plainName && switches && len(values) > 0: // "Status: yes" may mean either
		return asSwitch, maybeFlag
	case role == conditionRole: // "État" is "good" or "worn"
		return flag{}, notFlag
	case statusWords.anyOf(all) && plainName:
		return asStatus, sureFlag
	case count(values, isState) == len(values) && slices.ContainsFunc(values, asStatus.hides):
		return asStatus, sureIf(!named || plainName)
	}
	return flag{}, notFlag
}

// verdict says whether a column is a flag.
type verdict int

const (
	notFlag   verdict = iota
	maybeFlag         // staff may be asked
	sureFlag
)

func sureIf(sure bool) verdict {
	if sure {
		return sureFlag
	}
	return maybeFlag
}

// isRead reports whether a column has a use already.
func (l *mapping) isRead(column int) bool {
	for _, columns := range l.Columns {
		if slices.Contains(columns, column) {
			return true
		}
	}
	return l.isOutlets(column) || column == l.inStock || column == l.best(trackedRole) || column == l.best(onSaleRole)
}

// unknownStates lists a few of the statuses in the sample that are not understood, and so hide nothing.
func (l *mapping) unknownStates() (column string, states []string) {
	for _, f := range l.flags {
		for _, value := range l.values(f.column) {
			if !f.isSwitch && !isState(value) && !slices.Contains(states, value) && len(states) < 5 {
				column = l.Name(f.column)
				states = append(states, value)
			}
		}
	}
	return column, states
}
