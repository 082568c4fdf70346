// Package markdown renders the Markdown that staff write as safe HTML: it contains no script, and loads
// nothing from other sites. Start at New, and at NoteHTML for a book's note.
package markdown

import (
	"fmt"
	"html"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	htmlrenderer "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Renderer renders Markdown. It is safe for concurrent use.
type Renderer struct{ goldmark goldmark.Markdown }

// New returns a Renderer with HTML parsing turned off, so that a tag in the source is shown as text.
func New() Renderer {
	without := func(parsers []util.PrioritizedValue, unwanted any) []util.PrioritizedValue {
		return slices.DeleteFunc(parsers, func(p util.PrioritizedValue) bool { return p.Value == unwanted })
	}
	// People indent a paragraph as they would on paper, and do not mean code by it.
	blocks := slices.DeleteFunc(parser.DefaultBlockParsers(), func(p util.PrioritizedValue) bool {
		return p.Value == parser.NewHTMLBlockParser() || p.Value == parser.NewCodeBlockParser() || p.Value == parser.NewParagraphParser()
	})
	blocks = append(blocks, util.Prioritized(indentedParagraphs{parser.NewParagraphParser()}, 1000))
	return Renderer{goldmark.New(
		goldmark.WithParser(parser.NewParser(
			parser.WithBlockParsers(blocks...),
			parser.WithInlineParsers(without(parser.DefaultInlineParsers(), parser.NewRawHTMLParser())...),
			parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...),
			parser.WithASTTransformers(util.Prioritized(sanitiser{}, 0)),
		)),
		goldmark.WithExtensions(extension.Linkify, extension.Typographer),
		goldmark.WithRendererOptions(htmlrenderer.WithHardWraps()),
	)}
}

// indentedParagraphs parses paragraphs, however far they are indented.
type indentedParagraphs struct{ parser.BlockParser }

func (indentedParagraphs) CanAcceptIndentedLine() bool { return true }

// HTML renders source.
func (r Renderer) HTML(source string) string {
	var out strings.Builder
	_ = r.goldmark.Convert([]byte(source), &out) // only the writer could fail, and this one cannot
	return out.String()
}

// Summary is the first paragraph that has words, as plain text.
func (r Renderer) Summary(source string) string {
	for _, paragraph := range strings.Split(r.HTML(source), "<p>")[1:] {
		paragraph, _, _ = strings.Cut(paragraph, "</p>")
		if words := strings.Fields(withoutTags(paragraph)); len(words) > 0 {
			return strings.Join(words, " ")
		}
	}
	return ""
}

// withoutTags returns the text of rendered HTML, in which every < opens a tag.
func withoutTags(rendered string) string {
	var plain strings.Builder
	for rendered != "" {
		var words string
		words, rendered, _ = strings.Cut(rendered, "<")
		_, rendered, _ = strings.Cut(rendered, ">")
		plain.WriteString(words)
	}
	return html.UnescapeString(plain.String())
}

// Picture returns the Markdown for one of the shop's own images. The size follows a #, so that a page can leave room for it.
func Picture(path, alt string, width, height int) string {
	return fmt.Sprintf("![%s](%s#%dx%d)", markInAlt.ReplaceAllString(alt, `\$0`), path, width, height)
}

var (
	markInAlt  = regexp.MustCompile("[\\\\\\[\\]*_`<&]")
	ownPicture = regexp.MustCompile(`^(/images/[0-9a-f]{32}\.jpg)(?:#([1-9]\d{0,3})x([1-9]\d{0,3}))?$`)
)

// keepPicture prepares an image to be shown, and reports false if it is not one of the shop's own.
func keepPicture(image *ast.Image) bool {
	found := ownPicture.FindSubmatch(image.Destination)
	if found == nil {
		return false
	}
	image.Destination = found[1]
	if found[2] != nil {
		image.SetAttributeString("width", found[2])
		image.SetAttributeString("height", found[3])
	}
	image.SetAttributeString("loading", []byte("lazy"))
	return true
}

// sanitiser turns h1 headings into h2, since the page has its own h1. It also turns images from elsewhere into links, and links with a
// scheme that is not allowed into text.
type sanitiser struct{}

func (sanitiser) Transform(document *ast.Document, source text.Reader, _ parser.Context) {
	var links []ast.Node // replaced afterwards, because replacing a node during the walk would skip its siblings
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		switch n := node.(type) {
		case *ast.Heading:
			n.Level = max(n.Level, 2)
		case *ast.Link, *ast.AutoLink, *ast.Image:
			if entering {
				links = append(links, n)
			}
		}
		return ast.WalkContinue, nil
	})
	for _, node := range links {
		switch n := node.(type) {
		case *ast.Link:
			replaceWithLink(n, n.Destination)
		case *ast.Image:
			if !keepPicture(n) {
				replaceWithLink(n, n.Destination)
			}
		case *ast.AutoLink:
			if n.AutoLinkType == ast.AutoLinkURL && !hasAllowedScheme(n.URL(source.Source())) {
				n.Parent().ReplaceChild(n.Parent(), n, ast.NewString(n.Label(source.Source())))
			}
		}
	}
}

// replaceWithLink replaces node with a plain link or, if the destination is not allowed, with its text alone.
func replaceWithLink(node ast.Node, destination []byte) {
	if !node.HasChildren() {
		node.AppendChild(node, ast.NewString(destination))
	}
	destination = []byte(completeAddress(string(destination)))
	var replacement ast.Node = ast.NewText()
	if hasAllowedScheme(destination) && node.Parent().Kind() != ast.KindLink { // links cannot nest
		link := ast.NewLink()
		link.Destination, replacement = destination, link
	}
	for node.HasChildren() {
		replacement.AppendChild(replacement, node.FirstChild())
	}
	node.Parent().ReplaceChild(node.Parent(), node, replacement)
}

func hasAllowedScheme(destination []byte) bool {
	address, err := url.Parse(string(util.URLEscape(destination, true)))
	return err == nil && slices.Contains([]string{"", "http", "https", "mailto", "tel"}, address.Scheme)
}
