package views_test

import (
	"testing"

	"shelftalker/tests/rig"
	"shelftalker/views"
)

func TestAPhoneLinkHasOnlyWhatIsDialled(t *testing.T) {
	for typed, want := range map[string]string{
		"020 7946 0000": "02079460000", "+44 (0)20 7946-0000": "+442079460000", "0044 (0)20 7946 0000": "00442079460000", "(0)20 7946 0000": "02079460000",
		"030 / 23125–00 (Laden)": "0302312500", "Tel. 01.99.00.12.34": "0199001234", "(+1) 202\u00a0555 0100": "+12025550100",
		"020 7946 0000 or 020 7946 0001": "02079460000", "020 7946 0000, ext. 2": "02079460000",
	} {
		rig.Equal(t, typed, views.PhoneURL(typed), "tel:"+want)
	}
}
