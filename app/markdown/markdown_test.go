package markdown

import (
	"strings"
	"testing"
)

const own = "/images/0123456789abcdef0123456789abcdef.jpg"

func TestHTML(t *testing.T) {
	for source, want := range map[string]string{
		"[![i](b.png)](/tags)":                         `<p><a href="/tags">i</a></p>`,
		Picture(own, `It's "a" [*cat*] & <b>`, 30, 20): `<p><img src="` + own + `" alt="It&rsquo;s &ldquo;a&rdquo; [*cat*] &amp; &lt;b&gt;" width="30" height="20" loading="lazy"></p>`,
		"![a](" + own + "#1x1\"onload=)":               `<p><a href="` + own + `#1x1%22onload=">a</a></p>`,
		"# Heading":                                    "<h2>Heading</h2>",
		"<script>alert(1)</script>":                    "<p>&lt;script&gt;alert(1)&lt;/script&gt;</p>",
		"a <img src=x onerror=y> b":                    "<p>a &lt;img src=x onerror=y&gt; b</p>",
		"[a](javascript:alert(1))":                     "<p>a</p>",
		"[*a*](JaVa&#x73;cript&colon;x)":               "<p><em>a</em></p>",
		"[a](data:text/html,x)":                        "<p>a</p>",
		"<javascript:alert(1)>":                        "<p>javascript:alert(1)</p>",
		"![a cat](https://far.example/c.png)":          `<p><a href="https://far.example/c.png">a cat</a></p>`,
		"[a](www.shop.example) [b](/tags)":             `<p><a href="https://www.shop.example">a</a> <a href="/tags">b</a></p>`,
	} {
		if got := strings.TrimSpace(New().HTML(source)); got != want {
			t.Errorf("%s\n got %s\nwant %s", source, got, want)
		}
	}
}

func TestSummaryIsTheFirstParagraphAsText(t *testing.T) {
	if got := New().Summary("# Title\n\n![a](" + own + ")\n\nIt's *1 < 2*,\n[truly](/x).\n\nMore."); got != "It’s 1 < 2, truly." {
		t.Errorf("got %q", got)
	}
}

func TestTextIsShownAsItWasTyped(t *testing.T) {
	for source, want := range map[string]string{
		"1 High Street\nLille\nFrance":  "<p>1 High Street<br>\nLille<br>\nFrance</p>",
		"    It *was* late.\n\n\tNext.": "<p>It <em>was</em> late.</p>\n<p>Next.</p>",
		"- one\n    - two":              "<ul>\n<li>one\n<ul>\n<li>two</li>\n</ul>\n</li>\n</ul>",
	} {
		if got := strings.TrimSpace(New().HTML(source)); got != want {
			t.Errorf("%q\n got %q\nwant %q", source, got, want)
		}
	}
}

func TestALinkGetsTheSchemeThatWasLeftOut(t *testing.T) {
	for typed, want := range map[string]string{
		"example.org/page":                 "https://example.org/page",
		"bücher.example":                   "https://b%C3%BCcher.example",
		"https://https://example.org/page": "https://example.org/page",
		"info@example.org":                 "mailto:info@example.org",
		"https://info@example.org":         "mailto:info@example.org",
		"mailto:info@example.org":          "mailto:info@example.org",
		"https://social.example/@shop.uk":  "https://social.example/@shop.uk",
		"/feed.xml":                        "/feed.xml",
	} {
		source := "[a](" + typed + ")"
		for kind, got := range map[string]string{"text": New().HTML(source), "note": strings.ReplaceAll(NoteHTML(source), "ü", "%C3%BC")} {
			if !strings.Contains(got, `<a href="`+want+`">a</a>`) {
				t.Errorf("%s in a %s: got %s, want %s", typed, kind, got, want)
			}
		}
	}
}
