package tests

import (
	"fmt"
	"net/http"
	"testing"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestAProxyThatIsNotTrustedIsNamed(t *testing.T) {
	t.Parallel()
	for proxies, forgotten := range map[string]bool{"": true, "10.9.9.9": true, "127.0.0.1": false} {
		s := openShop(t, rig.SQLite(t), settings{"TRUSTED_PROXIES": proxies})
		s.stock(till(1))
		s.reserve("Ann", 1)
		rig.Equal(t, "the log", s.log.Has("TRUSTED_PROXIES=127.0.0.1"), forgotten)
		s.editor().Get("/admin").Is(http.StatusOK, map[bool]string{false: "!"}[forgotten]+"TRUSTED_PROXIES=127.0.0.1")
	}
}

func TestAColleaguesWrongPasswordsLockNobodyElseOut(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.addUser("ann@shop.example", models.Editor)
	for range 8 {
		s.guess("", "bob@shop.example", "wrong password")
	}
	s.signIn("ann@shop.example")
	for n := range 32 {
		s.guess("", fmt.Sprint(n, "@shop.example"), "short").Is(http.StatusUnprocessableEntity)
	}
	s.guess("", "cy@shop.example", "short").Is(http.StatusTooManyRequests)
}
