// Package demo gives the demo shop its pretend provider, and orders in each state. database/seeders has its books and posts.
package demo

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"sync"
	"time"

	"shelftalker/internal/checkout"
	"shelftalker/internal/payments/pretend"
)

// PagesPath is where the shop's own server has the pretend provider's pages, so that they can be reached from wherever the shop can.
const PagesPath = "/pretend"

// Checkout is the demo's checkout.yaml. apiURL is where the account's API is served.
func Checkout(apiURL string) checkout.Settings {
	s := checkout.Default()
	s.Payments = checkout.Stripe
	s.Stripe = checkout.StripeSettings{SecretKey: "sk_live_pretend", URL: apiURL}
	s.Postage = checkout.Zones{
		{Countries: []string{"IE"}, First: "3.50", Further: "1.00", FreeFrom: "60.00"},
		{Countries: []string{"EU", "GB"}, First: "8.00", Further: "2.50"},
	}
	s.Instructions = "You can also pay by transfer, to the account XX00 DEMO 0000 0000. It does not exist."
	s.Terms = "These terms are demo text. A real shop says here who it is, what it charges, and how to withdraw.\n\n" +
		"## Changing your mind\n\nUse **Withdraw from this order** on your order's page."
	return s
}

// OpenAccount returns the account that a file has, or a new one. It saves each change there, or reports why it could not.
func OpenAccount(path string, report func(error)) (*pretend.Account, error) {
	account := &pretend.Account{Now: time.Now, PagesAt: PagesPath}
	var saving sync.Mutex
	account.Changed = func(string) {
		saving.Lock()
		defer saving.Unlock()
		content, err := json.Marshal(account)
		if err := errors.Join(err, os.WriteFile(path+".new", content, 0o600), os.Rename(path+".new", path)); err != nil {
			report(err)
		}
	}
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return account, nil
	} else if err != nil {
		return nil, err
	}
	return account, json.Unmarshal(content, account)
}
