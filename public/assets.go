// Package public holds the CSS and scripts. Each is served at an address that includes a hash of its
// content, so browsers may cache it for good. Start at bundles, which lists the files.
package public

import (
	"embed"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"shelftalker/app/pagecache"
	"shelftalker/config"
)

//go:embed css js
var files embed.FS

const maxLogoBytes = 1 << 20

// cssPadding matches a comment, and the space around a brace or a semicolon. No string in the stylesheets has either.
var cssPadding = regexp.MustCompile(`(?s)/\*.*?\*/\s*|\s*([{};])\s*`)

// Assets are the files under /assets.
type Assets struct {
	addresses map[string]string
	bodies    map[string]*pagecache.Body
}

// bundles lists the small source files that are joined into one for each use.
var bundles = map[string][]string{
	"site.css":     {"css/base.css", "css/forms.css", "css/covers.css", "css/chrome.css", "css/posts.css", "css/books.css", "css/tiles.css", "css/orders.css"},
	"admin.css":    {"css/base.css", "css/forms.css", "css/covers.css", "css/admin.css", "css/editor.css", "css/charts.css", "css/stock.css", "css/desk.css", "css/sums.css", "css/settings.css"},
	"events.css":   {"css/events.css"},
	"listings.css": {"css/listings.css"},
	"checkout.css": {"css/sums.css", "css/checkout.css"},
	"labels.css":   {"css/labels.css"},
	"photos.js":    {"js/photos.js"},
	"cards.css":    {"css/cards.css"},
	"basket.js":    {"js/basket.js"},
	"cards.js":     {"js/cards.js"},
	"site.js":      {"js/suggest.js", "js/covers.js", "js/basket_add.js"},
	"admin.js":     {"js/covers.js", "js/forms.js", "js/typed.js"},
	"progress.js":  {"js/progress.js"},
	"stock.js":     {"js/stock.js"},
	"region.js":    {"js/region.js"},
	"desk.js":      {"js/desk.js"},
	"live.js":      {"js/live.js"},
	"editor.js": {
		"js/messages.js", "js/books.js", "js/reorder.js", "js/unsaved.js",
		"js/typing.js", "js/emphasis.js", "js/lists.js", "js/toolbar.js", "js/pictures.js", "js/preview.js",
	},
}

// joined is the bundles, read once.
var joined = sync.OnceValues(join)

// joinedBundles holds those that are the same for every shop ready to serve, since compressing them is slow.
type joinedBundles struct {
	ready    Assets
	coloured map[string][]byte // the stylesheets that still need the shop's colour
}

func join() (joinedBundles, error) {
	all := joinedBundles{Assets{map[string]string{}, map[string]*pagecache.Body{}}, map[string][]byte{}}
	for name, parts := range bundles {
		var content []byte
		for _, part := range parts {
			text, err := files.ReadFile(part)
			if err != nil {
				return all, err
			}
			content = append(content, text...)
		}
		if path.Ext(name) == ".css" {
			content = cssPadding.ReplaceAll(content, []byte("$1"))
		}
		if name == "site.css" || name == "admin.css" {
			all.coloured[name] = content
		} else {
			all.ready.add(name, path.Ext(name), content)
		}
	}
	return all, nil
}

// NewAssets returns the bundles, with the shop's colour and logo.
func NewAssets(site config.Site) (*Assets, error) {
	all, err := joined()
	if err != nil {
		return nil, err
	}
	a := &Assets{addresses: maps.Clone(all.ready.addresses), bodies: maps.Clone(all.ready.bodies)}
	for name, content := range all.coloured {
		a.add(name, ".css", slices.Concat(content, []byte(accentCSS(site.Accent))))
	}
	a.add("icon.svg", ".svg", fmt.Appendf(nil, icon, site.Accent))
	if site.LogoData != nil {
		a.add("logo", filepath.Ext(site.Logo), site.LogoData)
		return a, nil
	}
	return a, a.addLogo(site.Logo)
}

const icon = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="6" fill="%s"/>` +
	`<path d="M10 6h12v20l-6-5-6 5z" fill="#fff"/></svg>`

func (a *Assets) addLogo(file string) error {
	if file == "" {
		return nil
	}
	extension := strings.ToLower(filepath.Ext(file))
	if !strings.HasPrefix(contentType(extension), "image/") {
		return fmt.Errorf("site.yaml: the logo %s is not a PNG, JPEG, WebP or SVG file", file)
	}
	if info, err := os.Stat(file); err == nil && info.Size() > maxLogoBytes {
		return fmt.Errorf("site.yaml: the logo %s is over the limit of 1 MB", file)
	}
	content, err := os.ReadFile(file)
	if err != nil {
		return fmt.Errorf("site.yaml: the logo: %w", err)
	}
	a.add("logo", extension, content)
	return nil
}

// contentType does not ask the system, whose table on Windows is often wrong.
func contentType(extension string) string {
	return map[string]string{
		".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8",
		".svg": "image/svg+xml", ".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".webp": "image/webp",
	}[extension]
}

func (a *Assets) add(name, extension string, content []byte) {
	body := pagecache.NewBody(content, contentType(extension), pagecache.Forever)
	file := strings.TrimSuffix(name, extension) + "-" + body.Hash + extension
	a.addresses[name], a.bodies[file] = "/assets/"+file, body
}

// Address is where an asset is served; "" if there is none of that name.
func (a *Assets) Address(name string) string { return a.addresses[name] }

// File finds an asset by the last part of its address. During an upgrade, a page from one release may ask a
// server of another for a hash that it does not have. It then gets that server's version, and exact is false.
func (a *Assets) File(file string) (body *pagecache.Body, exact bool) {
	if body := a.bodies[file]; body != nil {
		return body, true
	}
	name, _, _ := strings.Cut(file, "-")
	return a.bodies[path.Base(a.addresses[name+path.Ext(file)])], false
}
