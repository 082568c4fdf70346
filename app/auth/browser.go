package auth

import (
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"net/http"
	"strings"

	"shelftalker/config"
)

// A browser that has signed in to an account keeps a signed cookie as proof. Its wrong passwords
// are counted apart from everybody else's, so a stranger's guesses cannot lock the owner out.
// The cookie signs nobody in. This is OWASP's "device cookie".

const (
	browserCookiePrefix = "shelftalker_browser_"
	browserCookieLife   = 400 * config.Day // the longest that browsers keep one
)

// browserCookieName differs by account, because colleagues share the computer at the counter.
func browserCookieName(email string) string {
	sum := sha256.Sum256([]byte(Email(email)))
	return browserCookiePrefix + hex.EncodeToString(sum[:8])
}

// signBrowserID returns a cookie's value: the browser's random id and its signature.
func signBrowserID(key []byte, cookieName, id string) string {
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(cookieName + "=" + id))
	return id + "." + hex.EncodeToString(mac.Sum(nil))
}

// BrowserCookie returns the proof for a browser that is signed in as email. One that has it already keeps its id.
func (a *Accounts) BrowserCookie(r *http.Request, email string) (*http.Cookie, error) {
	key, err := a.Store.DB().SigningKey(r.Context())
	if err != nil {
		return nil, err
	}
	name := browserCookieName(email)
	id := cmp.Or(a.browserID(r.Context(), r.Cookies(), name), rand.Text())
	return &http.Cookie{Name: name, Value: signBrowserID(key, name, id), MaxAge: int(browserCookieLife.Seconds())}, nil
}

// KnowsBrowser reports whether the request comes from a browser that has signed in to any account.
func (a *Accounts) KnowsBrowser(r *http.Request) bool {
	return a.browserID(r.Context(), r.Cookies(), browserCookiePrefix) != ""
}

// browserID returns the id in the first genuine cookie whose name starts with prefix, or "".
func (a *Accounts) browserID(ctx context.Context, cookies []*http.Cookie, prefix string) string {
	var key []byte
	for _, cookie := range cookies {
		if !strings.HasPrefix(cookie.Name, prefix) {
			continue
		}
		if key == nil {
			var err error
			key, err = a.Store.DB().SigningKey(ctx)
			if err != nil {
				return ""
			}
		}
		if id, _, _ := strings.Cut(cookie.Value, "."); hmac.Equal([]byte(cookie.Value), []byte(signBrowserID(key, cookie.Name, id))) {
			return id
		}
	}
	return ""
}
