package parse

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
	"golang.org/x/text/unicode/norm"
)

// lineBreak is a placeholder for <br>. It keeps real line breaks apart from newlines in the source, which become spaces.
const lineBreak = "\u2028"

var blankLine = regexp.MustCompile(`\n\s*\n|\x{2028}\s*\x{2028}`)

// PlainText turns HTML or plain text into paragraphs with a blank line between them.
func PlainText(written string) string {
	if !strings.Contains(written, "<") && strings.Contains(written, "&lt;/") {
		written = html.UnescapeString(written) // markup that was escaped once too often
	}
	var paragraphs []string
	for _, paragraph := range blankLine.Split(stripTags(written), -1) {
		var lines []string
		for line := range strings.SplitSeq(paragraph, lineBreak) {
			line = OneLine(line)
			if line != "" {
				lines = append(lines, line)
			}
		}
		if len(lines) > 0 {
			paragraphs = append(paragraphs, strings.Join(lines, "\n"))
		}
	}
	return strings.Join(paragraphs, "\n\n")
}

func stripTags(written string) string {
	var text strings.Builder
	tokens := html.NewTokenizer(strings.NewReader(written))
	for hidden := false; ; {
		kind := tokens.Next()
		raw := string(tokens.Raw())
		token := tokens.Token()
		switch kind {
		case html.ErrorToken:
			return text.String() + raw // what looked like the start of a tag, as in "x<y"
		case html.TextToken:
			if !hidden {
				text.WriteString(token.Data)
			}
		case html.StartTagToken, html.EndTagToken, html.SelfClosingTagToken:
			switch token.DataAtom {
			case atom.Script, atom.Style, atom.Iframe, atom.Noscript, atom.Title:
				hidden = kind == html.StartTagToken
			default:
				text.WriteString(textOfTag(token, raw))
			}
		}
	}
}

func textOfTag(tag html.Token, raw string) string {
	switch tag.DataAtom {
	case atom.P, atom.Div, atom.Blockquote, atom.Section, atom.Pre, atom.Hr, atom.Ul, atom.Ol, atom.Dl, atom.Table,
		atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
		return "\n\n"
	case atom.Br:
		return lineBreak
	case atom.Li, atom.Tr, atom.Dt:
		if tag.Type == html.StartTagToken {
			return lineBreak
		}
	case atom.Td, atom.Th, atom.Dd:
		return " "
	case 0:
		// An unknown tag is kept as text, as in "List<T>", unless it looks like markup, as Word's <o:p> and <my-widget> do.
		if !strings.ContainsAny(tag.Data, ":-") {
			return raw
		}
	}
	return ""
}

// OneLine returns text as valid, normalised UTF-8 with single spaces. It removes control characters, which can affect a
// terminal, and the characters that override text direction.
func OneLine(text string) string {
	text = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), r == '\ufeff', r >= '\u202a' && r <= '\u202e':
			return -1
		}
		return r
	}, text)
	return norm.NFC.String(strings.Join(strings.Fields(text), " "))
}
