package bookapi

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"path"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

// maxPages bounds one look-up, in case a shop says for ever that there is a next page.
const maxPages = 10

// spellings gives each ISBN in the forms that a web shop may hold, since their filters match exactly.
func spellings(isbns []book.ISBN) []string {
	var forms []string
	for _, isbn := range isbns {
		forms = append(forms, string(isbn))
		if len(isbn) == 13 && strings.HasPrefix(string(isbn), "978") {
			forms = append(forms, isbn10(string(isbn[3:12])))
		}
	}
	return forms
}

func isbn10(nine string) string {
	sum := 0
	for i, digit := range nine {
		sum += int(digit-'0') * (i + 1)
	}
	return nine + string("0123456789X"[sum%11])
}

// refs names things by their ids, given as 123 or as "gid://shopify/Product/123". What is no id is passed over.
func refs(kind string, ids ...gjson.Result) []string {
	var named []string
	for _, value := range ids {
		id := path.Base(scalar(value))
		if digitsOnly.MatchString(id) && id != "0" && len(id) <= 30 && !slices.Contains(named, kind+":"+id) {
			named = append(named, kind+":"+id)
		}
	}
	return named
}

// signedWith checks the signature that both WooCommerce and Shopify use: the body's HMAC-SHA256, in base64.
// It covers no timestamp, so a notice can be replayed, which costs a fetch and shows nothing false.
func signedWith(secret, signature string, body []byte) bool {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write(body)
	return hmac.Equal([]byte(signature), []byte(base64.StdEncoding.EncodeToString(mac.Sum(nil))))
}
