//go:build linux

package load

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"fmt"
	"io"
	mathrand "math/rand/v2"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/stripe/stripe-go/v85"

	"shelftalker/app/models"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments"
	"shelftalker/internal/payments/pretend"
	"shelftalker/tests/rig"
)

// The books of a sale: many customers want the first, of which there are few.
const (
	scarceCopies = 3
	saleBooks    = 3
)

// sale is two servers of a shop that takes payment, a stand-in for Stripe, and the faults between them.
type sale struct {
	*shop
	account *pretend.Account
	store   *models.Store
	staff   *rig.Client

	servers [2]*process
	killing [2]sync.Mutex

	faulty    atomic.Bool
	customers atomic.Int64
	kills     atomic.Int64
	notifying sync.RWMutex // shared by the webhooks that are under way
	tokens    sync.Map     // of the orders
}

// TestFaultsOfPayments lets customers pay and staff refund, while servers die around the calls to the provider, the provider fails and
// hangs, and webhooks go astray. A restore then loses half of it. What depends on hours or days passing is in the property test.
func TestFaultsOfPayments(t *testing.T) {
	t.Parallel()
	rounds, err := strconv.Atoi(cmp.Or(os.Getenv("FAULT_ROUNDS"), "1"))
	rig.Check(t, err)
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		s := openSale(t, db)
		backup := filepath.Join(t.TempDir(), "shop.backup")
		for round := range 2 * rounds {
			if round == rounds {
				s.run("", "backup", backup)
			}
			s.trade(round)
			s.checkAgreement()
		}
		s.run("", "restore", "--replace", backup)
		s.checkAgreement()
		t.Logf("%d customers, %d pages to pay on, %d refunds, %d kills", s.customers.Load(), len(s.account.Sessions()), len(s.account.Refunds()), s.kills.Load())
	})
}

func openSale(t *testing.T, db rig.Database) *sale {
	s := &sale{shop: newShop(t, db, ""), account: &pretend.Account{Now: time.Now}}
	mux := http.NewServeMux()
	mux.Handle("/pay/", s.account.Pages())
	mux.HandleFunc("/v1/", s.answerBadly)
	provider := httptest.NewServer(mux)
	t.Cleanup(provider.Close)
	s.account.PagesAt = provider.URL + "/pay"
	s.account.Changed = func(id string) { go s.notifyBadly(id) }

	s.write("supplier.yaml", "offers: none\n")
	s.write("site.yaml", "country: IE\nreservations: { requests_per_day: 1000000 }\n")
	s.write("checkout.yaml", fmt.Sprintf(`payments: stripe
stripe: { secret_key: sk_live_right, webhook_secret: whsec_right, url: %q }
postage: [{ countries: [IE], first: "3.50", further: "1.00" }]
tax_rate: 8.875%%
`, provider.URL))
	s.stock(0, "5.00")
	for i := range s.servers {
		s.servers[i] = s.server().start()
	}
	s.staff = s.shop.staff(s.servers[0])
	var err error
	s.store, err = models.NewStore(t.Context(), db.Open(t), time.Now)
	rig.Check(t, err)
	return s
}

// stock gives each round a scarce book of its own.
func (s *sale) stock(round int, price string) {
	file := "isbn,title,price,stock\n"
	for n := range round + 1 {
		file += fmt.Sprintf("%s,Scarce,5.00,%d\n", rig.ISBN(100+n), scarceCopies)
	}
	for n := 1; n < saleBooks; n++ {
		file += fmt.Sprintf("%s,Plentiful,%s,900\n", rig.ISBN(n), price)
	}
	s.run(file, "stock", "import", "--force", "-")
}

// answerBadly takes the calls of the API.
func (s *sale) answerBadly(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	r.Body = io.NopCloser(bytes.NewReader(body))
	fate := mathrand.IntN(24)
	if !s.faulty.Load() || fate >= 6 {
		s.account.API().ServeHTTP(w, r)
		return
	}
	if afterEffect := fate%2 == 0; afterEffect {
		s.account.API().ServeHTTP(httptest.NewRecorder(), r)
	}
	switch fate / 2 {
	case 0:
		s.kill(mathrand.IntN(2)) // the caller, half the time
	case 1:
		select {
		case <-r.Context().Done():
		case <-time.After(4 * time.Second): // longer than a customer's page waits
		}
	}
	http.Error(w, `{"error": {"type": "api_error"}}`, http.StatusInternalServerError)
}

func (s *sale) kill(server int) {
	if !s.killing[server].TryLock() {
		return
	}
	defer s.killing[server].Unlock()
	if !s.faulty.Load() { // the round has just ended
		return
	}
	s.kills.Add(1)
	_ = s.servers[server].stop(syscall.SIGKILL)
	s.servers[server].start()
}

// notifyBadly sends a webhook never, once or twice, some of them late, and one that is forged.
func (s *sale) notifyBadly(id string) {
	s.notifying.RLock()
	defer s.notifying.RUnlock()
	if !s.faulty.Load() {
		return
	}
	for range mathrand.IntN(3) {
		<-time.After(time.Duration(mathrand.IntN(500)) * time.Millisecond)
		s.notify("whsec_right", id)
	}
	if status := s.notify("whsec_forged", id); status == http.StatusOK {
		s.t.Error("a forged webhook was accepted")
	}
}

// notify returns the status of the answer, or 0 if the server is down.
func (s *sale) notify(secret, id string) int {
	body := fmt.Appendf(nil, `{"object": "event", "data": {"object": {"id": %q, "payment_status": "paid"}}}`, id)
	signed := stripe.GenerateTestSignedPayload(&stripe.UnsignedPayload{Payload: body, Secret: secret})
	page, err := s.send("/webhooks/stripe", http.Header{"Stripe-Signature": {signed.Header}}, body)
	if err != nil {
		return 0
	}
	return page.Status
}

// send posts to either server.
func (s *sale) send(address string, header http.Header, body []byte) (*rig.Page, error) {
	client := s.servers[mathrand.IntN(2)].client()
	defer client.CloseIdleConnections()
	return client.Try(http.MethodPost, address, header, body)
}

// trade is one round of customers, during which a price changes.
func (s *sale) trade(round int) {
	s.stock(round, "5.00")
	s.faulty.Store(true)
	var customers sync.WaitGroup
	for range 8 {
		customers.Go(func() {
			for range 3 {
				s.buy(round)
			}
		})
	}
	s.stock(round, "6.45")
	customers.Wait()
	s.faulty.Store(false)
	for _, underWay := range []sync.Locker{&s.notifying, &s.killing[0], &s.killing[1]} {
		underWay.Lock()
		defer underWay.Unlock()
	}
}

// buy orders with a double click and pays, perhaps in two tabs. Staff or the customer may then cancel.
func (s *sale) buy(round int) {
	n := s.customers.Add(1)
	header := http.Header{"Content-Type": {"application/x-www-form-urlencoded"}, "X-Forwarded-For": {fmt.Sprintf("10.%d.%d.1", n/256, n%256)}}
	token := rand.Text()
	form := url.Values{"token": {token}, "name": {"A. Reader"}, "contact": {fmt.Sprint(n, "@home.example")}, "payment": {"online"}}
	if n%2 == 0 {
		for field, value := range map[string]string{"delivery": "post", "address": "1 Street", "city": "Town", "country": "IE"} {
			form.Set(field, value)
		}
	}
	isbn := rig.ISBN([]int{100 + round, 1, 2}[mathrand.IntN(saleBooks)])
	s.tokens.Store(token, true)
	s.inTwoTabs(func() { s.payOn(s.send("/books/"+string(isbn)+"/reserve", header, []byte(form.Encode()))) })
	s.inTwoTabs(func() { s.payOn(s.send("/reservations/"+token+"/pay", header, nil)) })

	order, err := s.store.OrderStore().OrderByToken(s.t.Context(), token)
	if err != nil { // it was sold out, or both clicks met a dead server
		return
	}
	line := url.Values{"line": {fmt.Sprint(order.Lines[0].ID)}, "to": {"cancelled"}}
	switch n % 4 {
	case 0:
		_, _ = s.send("/reservations/"+token+"/withdraw", header, []byte(line.Encode()))
	case 1:
		s.inTwoTabs(func() {
			_, _ = s.staff.Try(http.MethodPost, fmt.Sprint("/admin/reservations/", order.Lines[0].ID), header, []byte(line.Encode()))
		})
	}
}

func (s *sale) inTwoTabs(do func()) {
	var tabs sync.WaitGroup
	tabs.Go(do)
	tabs.Go(do)
	tabs.Wait()
}

// payOn pays, if a page is the provider's. One payment in four is slow, and half of those fail.
func (s *sale) payOn(page *rig.Page, err error) {
	if err != nil || !strings.HasPrefix(page.Path, "/pay/") {
		return
	}
	session := path.Base(page.Path)
	if mathrand.IntN(4) > 0 {
		s.account.Pay(session, pretend.Succeeded)
		return
	}
	s.account.Pay(session, pretend.Processing)
	<-time.After(time.Duration(mathrand.IntN(1000)) * time.Millisecond)
	s.account.Pay(session, []string{pretend.Succeeded, pretend.Failed}[mathrand.IntN(2)])
}

// checkAgreement waits until the record says what the provider says, for every order, and nothing is left to refund.
func (s *sale) checkAgreement() {
	var difference string
	defer func() {
		if s.t.Failed() {
			s.t.Log(difference)
		}
	}()
	rig.Eventually(s.t, "the record agrees with the provider", func() bool {
		difference = s.difference()
		return difference == ""
	})
	paidCopies := map[string]int{}
	for token := range s.tokens.Range {
		order, err := s.store.OrderStore().OrderByToken(s.t.Context(), token.(string))
		if err != nil {
			continue
		}
		line := order.Lines[0]
		var want int64
		if line.Paid {
			want = line.Cost().Minor + order.PostageShown().Minor
			want += order.TaxRate.On(want)
			rig.Equal(s.t, fmt.Sprint("the hold of R-", order.ID, ", which is paid for"), line.Hold, orders.HoldCounted)
			paidCopies[line.Title+string(line.ISBN)]++
		}
		beforeStaff := order.Ledger.Latest(payments.Paid).Doubt != ""
		if kept := order.Ledger.Kept().Total().Minor; kept != want && !beforeStaff {
			s.t.Errorf("the shop keeps %d for R-%d, which is worth %d", kept, order.ID, want)
		}
	}
	for book, copies := range paidCopies {
		if strings.HasPrefix(book, "Scarce") && copies > scarceCopies {
			s.t.Errorf("%d copies of %s are paid for", copies, book)
		}
	}
}

func (s *sale) difference() string {
	var queued int64
	rig.Check(s.t, s.store.DB().Read(s.t.Context()).Table("refunds").Where("state = ?", payments.Queued).Count(&queued).Error)
	entries, err := payments.Entries(s.t.Context(), s.store.DB(), time.Unix(0, 0), time.Now().Add(time.Hour), true)
	rig.Check(s.t, err)
	record := map[string]int64{}
	for _, entry := range entries {
		record[fmt.Sprint("R-", entry.OrderID)] += entry.Total().Minor
	}
	provider := s.account.Kept()
	for reference, kept := range provider {
		id, _ := strconv.ParseInt(strings.TrimPrefix(reference, "R-"), 10, 64)
		var stored int64
		rig.Check(s.t, s.store.DB().Read(s.t.Context()).Table("orders").Where("id = ?", id).Count(&stored).Error)
		if stored == 0 && id != 0 { // a restore has lost it, and its payment matches no order
			provider["R-0"] += kept
			delete(provider, reference)
		}
	}
	if queued == 0 && fmt.Sprint(record) == fmt.Sprint(provider) {
		return ""
	}
	return fmt.Sprintf("%d refunds are queued; the record has %v and the provider %v", queued, record, provider)
}
