package words

import "testing"

func TestWebAddress(t *testing.T) {
	for _, typed := range []string{"shop.example", "bücher.example/a", "shop.example:8443/a", "shop.example?to=a@b:c", "shop.example#top", "127.0.0.1:80/{isbn}"} {
		if got := WebAddress(typed); got != "https://"+typed {
			t.Errorf("%s became %s", typed, got)
		}
	}
	for _, typed := range []string{"", "shop", "/a.html", "../a", "http://shop.example", "me@shop.example", "javascript:a.b()", "See shop.example", "Soon..."} {
		if got := WebAddress(typed); got != typed {
			t.Errorf("%s became %s", typed, got)
		}
	}
}
