//go:build linux

package database_test

import (
	"bufio"
	"crypto/tls"
	"errors"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"shelftalker/database"
	"shelftalker/tests/rig"
)

// issueCertificate writes name.pem and name.key, for the host "localhost".
func issueCertificate(t *testing.T, dir, name string, issuer *tls.Certificate) *tls.Certificate {
	issued := rig.Certificate(t, name, issuer, "localhost")
	rig.WriteCertificate(t, filepath.Join(dir, name), issued)
	return issued
}

// startMariaDB starts a server with extra options through scripts/with-mariadb, and returns its port. It stops
// when the test ends.
func startMariaDB(t *testing.T, options string) string {
	if _, err := exec.LookPath("mariadb-install-db"); err != nil {
		rig.Skip(t, "the tests of TLS to a database, because MariaDB is not installed")
	}
	var log rig.Log
	script := exec.Command("../scripts/with-mariadb", "sh", "-c", `echo "$TEST_MYSQL_URL"; cat`)
	script.Env, script.Stderr = append(os.Environ(), "TEST_MYSQL_URL=", "MARIADB_OPTIONS="+options), &log
	input, err := script.StdinPipe()
	rig.Check(t, err)
	output, err := script.StdoutPipe()
	rig.Check(t, err)
	rig.Check(t, script.Start())
	t.Cleanup(func() { rig.Check(t, errors.Join(input.Close(), script.Wait())) })
	address, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatalf("MariaDB did not start: %s", log.String())
	}
	_, port, err := net.SplitHostPort(strings.TrimPrefix(strings.TrimSpace(address), "mysql://root@"))
	rig.Check(t, err)
	return port
}

// connect opens the shop's database, and says "encrypted", "plain" or why it could not.
func connect(t *testing.T, databaseURL string) string {
	db, err := database.Open(t.Context(), databaseURL, "")
	if err != nil {
		return err.Error()
	}
	defer database.Close(db)
	var name, cipher string
	rig.Check(t, db.Raw("SHOW SESSION STATUS LIKE 'Ssl_cipher'").Row().Scan(&name, &cipher))
	if cipher == "" {
		return "plain"
	}
	return "encrypted"
}

func TestTLSModesMeanWhatTheyDoInMySQL(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	authority := issueCertificate(t, dir, "ca", nil)
	issueCertificate(t, dir, "stranger", nil)
	issueCertificate(t, dir, "server", authority)
	issueCertificate(t, dir, "client", authority)
	inDir := strings.NewReplacer("DIR", dir).Replace
	port := startMariaDB(t, inDir("--ssl-ca=DIR/ca.pem --ssl-cert=DIR/server.pem --ssl-key=DIR/server.key"))
	db := rig.MySQLAt(t, "mysql://root@127.0.0.1:"+port)
	rig.Check(t, db.Open(t).Exec("GRANT ALL ON *.* TO certified@localhost IDENTIFIED BY 'pw' REQUIRE X509").Error)

	const named, unnamed, certified = "root@localhost", "root@127.0.0.1", "certified:pw@localhost"
	for _, c := range []struct{ account, query, want string }{
		{unnamed, "", "plain"},
		{unnamed, "ssl-mode=DISABLED&ssl-ca=DIR/ca.pem", "plain"},
		{unnamed, "ssl-mode=PREFERRED", "encrypted"},
		{unnamed, "ssl-mode=REQUIRED", "encrypted"},
		{unnamed, "ssl-mode=REQUIRED&ssl-ca=DIR/stranger.pem", "encrypted"},
		{unnamed, "ssl=true&reconnect=true", "encrypted"},
		{unnamed, "tls=skip-verify", "encrypted"},
		{unnamed, "ssl-mode=VERIFY_CA&ssl-ca=DIR/ca.pem", "encrypted"},
		{unnamed, "sslca=DIR/ca.pem", "encrypted"},
		{unnamed, "sslca=DIR/stranger.pem", "unknown authority"},
		{unnamed, "ssl-mode=VERIFY_IDENTITY&ssl-ca=DIR/ca.pem", "use the certificate's name"},
		{named, "sslmode=verify-full&sslrootcert=DIR/ca.pem", "encrypted"},
		{named, "sslMode=VERIFY_IDENTITY&ssl_ca=DIR/stranger.pem", "unknown authority"},
		{named, "sslaccept=strict&sslcert=DIR/ca.pem", "encrypted"},
		{named, "tls=true&ssl-ca=DIR/ca.pem", "encrypted"},
		{named, "tls=true", "as ssl-ca=/path/ca.pem"},
		{named, "ssl-mode=VERIFY_CA", "as ssl-ca=/path/ca.pem"},
		{named, `ssl={"rejectUnauthorized":true}`, "as ssl-ca=/path/ca.pem"},
		{certified, "ssl-ca=DIR/ca.pem", "Access denied"},
		{certified, "ssl-ca=DIR/ca.pem&ssl-cert=DIR/client.pem&ssl-key=DIR/client.key", "encrypted"},
	} {
		if got := connect(t, strings.Replace(db.URL, unnamed, c.account, 1)+"?"+inDir(c.query)); !strings.Contains(got, c.want) {
			t.Errorf("%s with %s: got %q, want %q", c.account, c.query, got, c.want)
		}
	}
}

func TestOnlyPreferredFallsBackToPlainText(t *testing.T) {
	t.Parallel()
	db := rig.MySQLAt(t, "mysql://root@127.0.0.1:"+startMariaDB(t, "--skip-ssl"))
	rig.Equal(t, "PREFERRED", connect(t, db.URL+"?ssl-mode=PREFERRED"), "plain")
	for _, query := range []string{"ssl-mode=REQUIRED", "useSSL=true", "sslaccept=strict"} {
		rig.Equal(t, query+" is refused", strings.Contains(connect(t, db.URL+"?"+query), "does not support TLS"), true)
	}
}
