package tests

import (
	"net/http/httptest"
	"os"
	"testing"

	"shelftalker/tests/rig"
)

func TestCommandsNameASettingsFileThatIsNotRead(t *testing.T) {
	t.Chdir(t.TempDir())
	s := &shop{t: t, settings: settings{"CONFIG_DIR": "."}}
	s.write("site.yml", "name: Kiosk #7\nlanguage: FR\n")
	s.run("", "config", "check").fails("site.yml is not read under that name; rename it to site.yaml")
	s.run("", "init").fails("rename it to site.yaml")

	rig.Check(t, os.Rename("site.yml", "site.yaml"))
	s.run("", "config", "check").says(`The shop is "Kiosk #7": in fr`, "The settings are valid")
	s.write("site.yml", "name: Other\n")
	s.run("", "config", "check").says(`"Kiosk #7"`, "see each warning").warns("site.yml is not read, only site.yaml is")
}

func TestConfigCheckReadsTheDatabasesParametersThoughItIsDown(t *testing.T) {
	t.Chdir(t.TempDir())
	down := httptest.NewServer(nil)
	down.Close()
	s := &shop{t: t, settings: settings{"DATABASE_URL": "MySQL://shop:pw@" + down.Listener.Addr().String() + "/shop?ssl-mode=REQUIRED"}}
	s.run("", "config", "check").says("The connection is encrypted").warns("settings saved in the admin are left out")
	s.settings["DATABASE_URL"] += "&colour=red"
	s.run("", "config", "check").fails(`unknown parameter "colour"`)
}

func TestARoleIsReadInAnyLetterCase(t *testing.T) {
	t.Chdir(t.TempDir())
	s := &shop{t: t}
	s.run(password, "user", "add", "one@shop.example", "--role", "Editor").says("as an editor")
	s.run(password, "user", "add", "two@shop.example", "--role=ADMIN").says("as an admin")
	rig.Equal(t, "the status for another role", s.run(password, "user", "add", "three@shop.example", "--role", "Owner").status, 2)
}
