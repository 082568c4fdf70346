package tests

import (
	"net/http"
	"testing"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestManagingStaff(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		admin := s.staff("admin@shop.example", models.Admin)
		add := func(email, password string) *rig.Page {
			return admin.Get("/admin/staff").Form("main form").Fill("email", email, "name", "New colleague", "password", password).Press("")
		}
		add("not an address", "short").Is(http.StatusUnprocessableEntity, "is not an e-mail address", "from 8 to 200", `value="New colleague"`)
		add("ADMIN@shop.example", password).Is(http.StatusUnprocessableEntity, "already an account")
		add("new@shop.example", password).Is(http.StatusOK, "The account is ready")
		colleague := s.signIn("new@shop.example")

		admin.Get("/admin/staff/1").Form("main form").Fill("role", "editor").Press("").Is(http.StatusUnprocessableEntity, "last admin")
		admin.Get("/admin/staff/1").Form(".careful form").Press("").Is(http.StatusUnprocessableEntity, "last admin")
		admin.Get("/admin/staff/2").Form(".careful form").Press("").Is(http.StatusOK, "!new@shop.example")
		rig.Equal(t, "a removed colleague lands at", colleague.Get("/admin").Path, "/admin/login")
	})
}

func TestAPasswordChangeAndASignOutEndSessions(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		here, there := s.editor(), s.signIn("editor@shop.example")
		change := func(current string) *rig.Page {
			return here.Get("/admin/password").Form("main form").Fill("current", current, "password", "another good password").Press("")
		}
		change("not the password").Is(http.StatusUnprocessableEntity, "not your present password")
		rig.Equal(t, "the other browser before", there.Get("/admin").Path, "/admin")
		change(password).Is(http.StatusOK, "Your password is changed")
		rig.Equal(t, "the other browser after", there.Get("/admin").Path, "/admin/login")
		s.guess("", "editor@shop.example", password).Is(http.StatusUnprocessableEntity)

		here.Get("/admin").Form("header form").Press("").Is(http.StatusOK, "You are signed out")
		var sessions int64
		rig.Check(t, s.app.DB.Table("sessions").Count(&sessions).Error)
		rig.Equal(t, "sessions left", sessions, 0)
	})
}

func TestAnAdminCorrectsAnAddress(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		admin := s.admin()
		s.addUser("tpyo@shop.example", models.Editor)
		_, link := lastLink(t, admin.Post("/admin/staff/2/link", nil).Body)
		change := func(email string) *rig.Page {
			return admin.Get("/admin/staff/2").Form("main form").Fill("email", email).Press("")
		}
		change("Admin@shop.example").Is(http.StatusUnprocessableEntity, "already an account")
		change("Typo@shop.example").Is(http.StatusOK, "typo@shop.example", "!tpyo")
		s.Get(link).Is(http.StatusGone)
		s.signIn("typo@shop.example")
	})
}
