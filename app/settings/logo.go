package settings

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/xml"
	"io"
	"strings"

	"shelftalker/app/images"
	"shelftalker/lang"
)

const (
	logoWidth, logoHeight = 960, 192 // four times the most at which it is shown
	maxSVGBytes           = 1 << 20

	pngPrefix = "data:image/png;base64,"
	svgPrefix = "data:image/svg+xml;base64,"
)

// prepareLogo checks an uploaded file, and returns it as it is saved. An SVG is kept as it is: the Content-Security-Policy
// of every response stops any script in it.
func prepareLogo(ctx context.Context, file []byte) (string, error) {
	if !isSVG(file) {
		png, err := images.PreparePNG(ctx, bytes.NewReader(file), logoWidth, logoHeight)
		return pngPrefix + base64.StdEncoding.EncodeToString(png), err
	}
	if len(file) > maxSVGBytes {
		return "", lang.Error("image_error.too_many_bytes", "Limit", maxSVGBytes>>20)
	}
	return svgPrefix + base64.StdEncoding.EncodeToString(file), nil
}

func isSVG(file []byte) bool {
	decoder := xml.NewDecoder(bytes.NewReader(file))
	decoder.Strict = false                                                                     // drawing programs declare entities of their own
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil } // only ASCII is looked at
	for {
		token, err := decoder.RawToken()
		if root, ok := token.(xml.StartElement); ok || err != nil {
			return root.Name.Local == "svg"
		}
	}
}

// decodeLogo returns config.Site's Logo and LogoData for a saved logo; neither for "".
func decodeLogo(saved string) (name string, data []byte) {
	for name, prefix := range map[string]string{"logo.png": pngPrefix, "logo.svg": svgPrefix} {
		if encoded, ok := strings.CutPrefix(saved, prefix); ok {
			if data, err := base64.StdEncoding.DecodeString(encoded); err == nil {
				return name, data
			}
		}
	}
	return "", nil
}
