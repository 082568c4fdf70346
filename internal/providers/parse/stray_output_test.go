package parse

import (
	"encoding/json"
	"testing"

	"pgregory.net/rapid"
)

const phpWarning = "<br />\n<b>Warning</b>:  Undefined array key [0] in <b>/srv/plugin.php</b> on line <b>9</b><br />\n"

func TestOnlyWholeJSONIsFoundAmongStrayOutput(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value := rapid.SliceOfN(rapid.MapOfN(rapid.String(), rapid.SliceOfN(rapid.Int(), 0, 2), 0, 2), 0, 3).Draw(t, "value")
		whole, err := json.MarshalIndent(value, "", "")
		before := rapid.SampledFrom([]string{phpWarning, "Notice: {x} is unset\n", "\ufeffDeprecated: f()"}).Draw(t, "before")
		if got, _, failure := LenientJSON([]byte(before + string(whole))); err != nil || failure != nil || got.Raw != string(whole) {
			t.Fatalf("got %s, %v", got.Raw, failure)
		}
		part := whole[:rapid.IntRange(0, len(whole)-1).Draw(t, "cut")]
		if got, _, err := LenientJSON([]byte(before + string(part))); err == nil {
			t.Fatalf("a part gave %s", got.Raw)
		}
	})
}

func FuzzParseReply(f *testing.F) {
	f.Add([]byte(phpWarning + `[{"id": 1}]<!-- x -->`))
	f.Fuzz(func(t *testing.T, body []byte) {
		if got, _, err := LenientJSON(body); err == nil && !json.Valid([]byte(got.Raw)) {
			t.Errorf("got %q", got.Raw)
		}
	})
}
