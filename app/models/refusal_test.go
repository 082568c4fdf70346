package models

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"shelftalker/lang"
)

func TestRefusalsAreTranslated(t *testing.T) {
	french, err := lang.New("fr", time.UTC)
	if err != nil {
		t.Fatal(err)
	}
	for refusal, id := range refusalMessages {
		if english := lang.English().Text(refusal); english != refusal.Error() {
			t.Errorf("%s is %q in English, but the error says %q", id, english, refusal)
		}
		if text := french.Text(fmt.Errorf("save: %w", refusal)); text == id || strings.Contains(text, refusal.Error()) {
			t.Errorf("%s is %q in French", id, text)
		}
	}
	if text := french.Text(ErrSlugTaken); !strings.HasPrefix(text, "Cette adresse") {
		t.Errorf("ErrSlugTaken is %q in French", text)
	}
	const other = Refusal("<b> & {{.Text}} stay as they are.")
	if text := french.Text(other); text != other.Error() {
		t.Errorf("an unknown Refusal became %q", text)
	}
}
