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
