package db_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/internal/db"
	"shelftalker/internal/orders"
	"shelftalker/lang"
)

func TestRefusalsAreTranslated(t *testing.T) {
	french, err := lang.New("fr", time.UTC)
	if err != nil {
		t.Fatal(err)
	}
	refusals := []db.Refusal{
		models.ErrConflict, models.ErrSlugTaken, models.ErrEmailTaken, models.ErrLastAdmin, models.ErrOverBudget,
		models.ErrNothingToUndo, models.ErrStockChanged, orders.ErrCopyGone, orders.ErrChanged,
	}
	for _, status := range []string{"new", "ordered", "ready", "collected", "cancelled"} {
		refusals = append(refusals, db.Refusal("That reservation is already "+status+"."))
	}
	for _, refusal := range refusals {
		if english := lang.English().Text(refusal); english != refusal.Error() {
			t.Errorf("%q is %q in English", refusal, english)
		}
		if text := french.Text(fmt.Errorf("save: %w", refusal)); strings.HasPrefix(text, "refusal.") || strings.Contains(text, refusal.Error()) {
			t.Errorf("%q is %q in French", refusal, text)
		}
	}
	if text := french.Text(models.ErrSlugTaken); !strings.HasPrefix(text, "Cette adresse") {
		t.Errorf("ErrSlugTaken is %q in French", text)
	}
	const other = db.Refusal("<b> & {{.Text}} stay as they are.")
	if text := french.Text(other); text != other.Error() {
		t.Errorf("an unknown Refusal became %q", text)
	}
}
