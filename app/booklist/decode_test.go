package booklist

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEncodings(t *testing.T) {
	for _, test := range []struct {
		encoding    encoding.Encoding
		note, guess string
	}{
		{unicode.UTF8BOM, "Déjà lu 📚", ""},
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "Déjà lu 📚", ""},
		{unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "Déjà lu 📚", ""},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "Déjà lu 📚", ""},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "Déjà lu 📚", ""},
		{utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "Déjà lu 📚", ""},
		{charmap.Windows1252, "L’été à Noël – £5", "Windows-1252"},
		{charmap.Windows1252, "Größe über alles, ½ price", "Windows-1252"},
		{charmap.Windows1250, "Piękna książka, była świetna", "Windows-1250"},
		{charmap.Windows1251, "Очень хорошая книга", "Windows-1251"},
		{charmap.Macintosh, "Un été très réussi à Noël", "Mac Roman"},
		{charmap.CodePage850, "Quantité réglée, Größe für Bücher", "DOS"},
		{japanese.ShiftJIS, "とても面白い本です", "Shift JIS"},
		{korean.EUCKR, "정말 좋은 책입니다", "EUC-KR"},
		{simplifiedchinese.GBK, "这是一本非常好看的小说", "GBK"},
	} {
		content, err := test.encoding.NewEncoder().String("ISBN;Note\r\n" + pride + ";" + test.note + "\r\n")
		must(t, err)
		list := read(t, content)
		if len(list.Entries) != 1 || list.Entries[0] != (Entry{ISBN: pride, Note: test.note}) {
			t.Errorf("%v: got %+v, want the note %q", test.encoding, list.Entries, test.note)
		}
		if warning := strings.Join(list.Warnings, ""); !strings.Contains(warning, test.guess) || test.guess == "" && warning != "" {
			t.Errorf("%v: warning %q, want one naming %q", test.encoding, warning, test.guess)
		}
	}
}

func TestUTF8WithOneInvalidByteIsRepaired(t *testing.T) {
	if got := read(t, "ISBN,Note\n"+pride+",Déjà lu au caf\xe9").Entries[0].Note; got != "Déjà lu au café" {
		t.Errorf("note = %q", got)
	}
}

func TestDashesInACodePage(t *testing.T) {
	checkScenarios(t, []scenario{{"Windows-1252", "978\x960\x9614\x96143951\x968\r\n978\xa00141439587", strs(pride, emma), nil}})
}
