package admin

import (
	"bufio"
	"context"
	"io"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"
)

// hidden writes a form's values as hidden fields. It escapes as it writes, where templ would first make
// an escaped copy of each value: a value here may be 16 MB from a stranger, and five times that once escaped.
func hidden(values url.Values) templ.Component {
	escape := strings.NewReplacer(`&`, "&amp;", `"`, "&#34;", `'`, "&#39;", `<`, "&lt;", `>`, "&gt;")
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error {
		out := bufio.NewWriter(w) // it keeps the first error for Flush
		for _, name := range slices.Sorted(maps.Keys(values)) {
			for _, value := range values[name] {
				_, _ = out.WriteString(`<input type="hidden" name="`)
				_, _ = escape.WriteString(out, name)
				_, _ = out.WriteString(`" value="`)
				_, _ = escape.WriteString(out, value)
				_, _ = out.WriteString(`">`)
			}
		}
		return out.Flush()
	})
}
