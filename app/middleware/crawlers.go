package middleware

import (
	"net/http"
	"regexp"
	"strings"

	"github.com/labstack/echo/v4"
	"github.com/maypok86/otter/v2"

	"shelftalker/app/bookcache"
)

// Crawlers marks the requests that no person is reading, so that the BookCache neither counts them
// nor spends a call on them: HEAD, a browser's prefetch, and a client that says it is a crawler,
// a link previewer or a monitor. curl, scripts and clients with no name are visitors.
func Crawlers() echo.MiddlewareFunc {
	// Matching a name takes tens of microseconds, as long as a whole cached view, so the verdicts are kept.
	verdicts := otter.Must(&otter.Options[string, bool]{MaximumSize: 2000})
	isCrawler := func(userAgent string) bool {
		verdict, known := verdicts.GetIfPresent(userAgent)
		if !known {
			verdict = isCrawlerName(userAgent)
			verdicts.Set(strings.Clone(userAgent), verdict)
		}
		return verdict
	}
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			r := c.Request()
			if r.Method == http.MethodHead || isPrefetch(r.Header) || isCrawler(userAgent(r.Header)) {
				c.SetRequest(r.WithContext(bookcache.WithoutView(r.Context())))
			}
			return next(c)
		}
	}
}

// userAgent cuts the header short, so that a huge one takes neither time nor room in the cache.
func userAgent(header http.Header) string {
	const limit = 400 // bytes
	if values := header["User-Agent"]; len(values) > 0 {
		return values[0][:min(len(values[0]), limit)]
	}
	return ""
}

// isPrefetch reads the standard header, Sec-Purpose, and those of older Chrome, Safari and Firefox.
func isPrefetch(header http.Header) bool {
	for _, name := range [...]string{"Sec-Purpose", "Purpose", "X-Purpose", "X-Moz"} {
		if values := header[name]; len(values) > 0 && (strings.Contains(values[0], "prefetch") || strings.Contains(values[0], "preview")) {
			return true
		}
	}
	return false
}

var (
	// crawlerMarks are the ways in which a User-Agent, in lower case, says that it is no person.
	crawlerMarks = regexp.MustCompile(strings.Join([]string{
		// It names its job.
		`bot|crawl|spider|scrap|slurp|index|archiv|harvest|extract|fetcher|\bscann|audit|validat|inspect|analy[sz]|\bseo|seo\b`,
		`preview|embed|onebox|favicon|lookup|unfurl|externalhit|externalagent|snippet|thumbnail|screenshot|prerender|feed|\brss|rss\b`,
		`monitor|uptime|updown|check(er|ly|_)|probe|health|synthetic|status|watch(dog|er)|lighthouse|speed(test| insights)|\bping\b`,
		// It says where its owner can be reached, or claims to be "compatible": crawlers do, and today's browsers do not.
		`https?://|www\.|\w@[\w-]+\.[a-z]|^[\w.-]+\.(com|org|io|ai|eu|nu)\b|\bcompatible\b`,
		// It is a well-known service that gives its name alone.
		`^google(hc|other|\b)|google-|-google|googleimageproxy|^(whatsapp|viber|slack|mastodon|bluesky|tumblr)|cardyb|iframely|[a-z]-(ai|user)\b`,
		`pingdom|site24x7|zabbix|nagios|icinga|prometheus|blackbox|datadog|newrelic|gatus|^monit\b|nodeping|checkmk|nutch|httrack|claude-|catchpoint|uptrends|appinsights|gtmetrix|ptst/`,
	}, "|"))

	// harmlessMarks are taken out first: the parts of a browser's or an HTTP library's name that look like a crawler's.
	harmlessMarks = regexp.MustCompile(strings.Join([]string{
		`cubot|compatible; ?(msie|konqueror|win32)|;[^;()]*build/`, // old browsers, and a phone's make and model
		`^(node-fetch|got|ky|axios|lua-resty-http|libwww-perl|php-curl-class|mechanize|google-api|google-http|k6|artillery|thunder client)\b.*|.*google-apps-script.*`,
	}, "|"))
)

func isCrawlerName(userAgent string) bool {
	return crawlerMarks.MatchString(harmlessMarks.ReplaceAllString(strings.ToLower(userAgent), " "))
}
