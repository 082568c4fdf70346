package middleware

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/labstack/echo/v4"
)

const chrome = "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36"

func TestWhichClientsAreCrawlers(t *testing.T) {
	for want, names := range map[bool][]string{
		true: {
			"Mozilla/5.0 AppleWebKit/537.36 (KHTML, like Gecko; compatible; GPTBot/1.2; +https://openai.com/gptbot)",
			"Mozilla/5.0 (Linux; Android 6.0.1; Nexus 5X Build/MMB29P) Chrome/140.0.0.0 Mobile Safari/537.36 (compatible; Google-InspectionTool/1.0)",
			"Slackbot-LinkExpanding 1.0", "Mozilla/5.0+(compatible; UptimeRobot/2.0)", "facebookexternalhit/1.1", "meta-externalagent/1.1",
			"WhatsApp/2.23.20.0 A", "http.rb/5.1.1 (Mastodon/4.2.0; +https://social.example/)", "Claude-User", "anthropic-ai", "GoogleOther",
			"Mediapartners-Google", "kube-probe/1.31", "ELB-HealthChecker/2.0", "Uptime-Kuma/1.23", "check_http/v2.3.3", "Blackbox Exporter/0.25",
			chrome + " Chrome-Lighthouse", chrome + " SkypeUriPreview Preview/0.5",
			"Monit/5.33.0", "Claude-Web/1.0", "Unheard-of-Spider", "Newcomer/0.1 (+https://newcomer.example/about)", "Newcomer (owner@newcomer.example)",
		},
		false: {
			"", "curl/8.5.0", "Wget/1.21", "k6/0.47.0 (https://k6.io/)", "Go-http-client/1.1", "python-requests/2.32", "Python-urllib/3.11", "okhttp/4.12.0", "PostmanRuntime/7.39",
			"node-fetch/1.0 (+https://github.com/bitinn/node-fetch)", "Mozilla/4.0 (compatible; Win32; WinHttp.WinHttpRequest.5)", "Lynx/2.9.0 libwww-FM/2.14",
			chrome, "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) HeadlessChrome/140.0.0.0 Safari/537.36",
			"Mozilla/5.0 (Linux; Android 12; CUBOT KINGKONG 7) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Mobile Safari/537.36",
			"Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Mobile/15E148 [FBAN/FBIOS;FBAV/480.0]",
			"Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) GSA/340.0 Mobile/15E148 Safari/604.1",
			"Mozilla/5.0 (compatible; MSIE 10.0; Windows NT 6.1; Trident/6.0)", chrome + " Slack/4.41 Electron/33.0", chrome + " DuckDuckGo/5",
		},
	} {
		for _, name := range names {
			if isCrawlerName(name) != want {
				t.Errorf("%q: want crawler = %v", name, want)
			}
		}
	}
}

func TestPrefetchHeaders(t *testing.T) {
	for name, value := range map[string]string{"Sec-Purpose": "prefetch;anonymous-client-ip", "Purpose": "prefetch", "X-Moz": "prefetch", "X-Purpose": "preview"} {
		if !isPrefetch(http.Header{name: {value}}) {
			t.Errorf("%s: %s is not taken for a prefetch", name, value)
		}
	}
	if isPrefetch(http.Header{"Sec-Fetch-Mode": {"navigate"}}) {
		t.Error("a navigation is taken for a prefetch")
	}
}

// BenchmarkCrawlers is what telling a reader from a crawler adds to each view.
func BenchmarkCrawlers(b *testing.B) {
	request := httptest.NewRequest(http.MethodGet, "/", nil)
	request.Header.Set("User-Agent", chrome)
	c, handler := echo.New().NewContext(request, nil), Crawlers()(func(echo.Context) error { return nil })
	for b.Loop() {
		_ = handler(c)
	}
}
