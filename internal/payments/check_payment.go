package payments

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"shelftalker/internal/db"
)

const (
	// openingTime is how long a payment may be without a page. The server that was to ask for one has then died.
	openingTime = 30 * time.Second

	// If the provider does not answer for so long after a page has closed, the payment's lines are no longer kept for it.
	// Should it prove to be paid, the sweep finds that.
	openPatience       = 24 * time.Hour
	processingPatience = 60 * 24 * time.Hour
)

// ErrUnavailable wraps the reason why the provider gave no page, or no answer about one.
var ErrUnavailable = errors.New("the provider cannot be used just now")

// Open asks the provider for the page of a payment that Begin has stored, and returns its address. That is "" if the order has
// changed meanwhile. It goes on if ctx ends, since the first request of a double click does.
func (s Service) Open(ctx context.Context, p *Payment, request Request) (string, error) {
	ctx = context.WithoutCancel(ctx)
	call, cancel := context.WithTimeout(ctx, callTime)
	defer cancel()
	request.Token, request.OrderID = p.Token, p.OrderID
	request.Postage, request.Tax = p.Postage, p.Tax
	request.ExpiresAt = p.CreatedAt.Add(TimeToPay)
	session, failure := s.Provider.Open(call, request)
	err := s.update(ctx, p, func(tx *db.Tx) error {
		if failure == nil {
			return s.record(tx, p, session)
		}
		if p.State != Open || p.SessionID != "" { // the other request of a double click has dealt with it
			return nil
		}
		if !errors.Is(failure, ErrTooSmall) { // that is nothing for staff to mend
			p.LastError = s.errorText(failure)
		}
		return s.Abandon(tx, p)
	})
	switch {
	case err != nil:
		return "", err
	case failure != nil && p.URL == "":
		s.Log.Warn("the provider gave no page to pay on", "order", p.OrderID, "error", failure)
		return "", errors.Join(ErrUnavailable, failure)
	case p.Outdated:
		return "", nil
	}
	return p.URL, nil
}

// Abandon ends a payment whose page was never shown to anybody.
func (s Service) Abandon(tx *db.Tx, p *Payment) error {
	p.Outdated = true
	return s.enter(tx, p, Expired)
}

// Abandoned reports whether a payment has no page, and will get none.
func (p *Payment) Abandoned(now time.Time) bool {
	return p.SessionID == "" && (p.Outdated || now.Sub(p.CreatedAt) >= openingTime)
}

func (s Service) checkDuePayment(ctx context.Context) error {
	var p Payment
	err := s.DB.Write(ctx, func(tx *db.Tx) error {
		if err := tx.Order("check_at").Take(&p, "check_at <= ?", tx.Now).Error; err != nil {
			return err
		}
		if p.Abandoned(tx.Now) {
			return s.Abandon(tx, &p)
		}
		return tx.Model(&p).Update("check_at", tx.Now.Add(lease)).Error
	})
	if err != nil || p.SessionID == "" {
		return err
	}
	if err := s.Check(ctx, &p, callTime); !errors.Is(err, ErrUnavailable) { // that is stored, and it is asked again
		return err
	}
	return nil
}

// Check asks the provider how a payment stands, and stores the answer. It first closes a page that is Outdated. The error wraps
// ErrUnavailable if there is no answer within a time.
func (s Service) Check(ctx context.Context, p *Payment, within time.Duration) error {
	wasOutdated := p.Outdated
	session, failure := s.ask(ctx, p, within)
	err := s.update(ctx, p, func(tx *db.Tx) error {
		if failure != nil {
			return s.recordSilence(tx, p, failure)
		}
		outdatedMeanwhile := p.Outdated && !wasOutdated
		if err := s.record(tx, p, session); err != nil || p.State != Open || !outdatedMeanwhile {
			return err
		}
		return tx.Model(p).Update("check_at", tx.Now).Error // its page is yet to be closed
	})
	if err == nil && failure != nil {
		return errors.Join(ErrUnavailable, failure)
	}
	return err
}

func (s Service) ask(ctx context.Context, p *Payment, within time.Duration) (Session, error) {
	if s.Provider == nil {
		return Session{}, errNoProvider
	}
	ctx, cancel := context.WithTimeout(ctx, within)
	defer cancel()
	if p.State == Open && (p.Outdated || !s.DB.Now().Before(p.ClosesAt)) {
		if err := s.Provider.Expire(ctx, p.SessionID); err != nil && !errors.Is(err, ErrRefused) { // refused: it is no longer open
			return Session{}, err
		}
	}
	return s.Provider.Session(ctx, p.SessionID)
}

// update reads a payment again under the write lock, and calls change.
func (s Service) update(ctx context.Context, p *Payment, change func(*db.Tx) error) error {
	return s.DB.Write(ctx, func(tx *db.Tx) error {
		var stored Payment
		if err := tx.Take(&stored, "token = ?", p.Token).Error; err != nil {
			return err
		}
		*p = stored
		tx.Announce(db.JobPayments)
		return change(tx)
	})
}

// successors says which answers move a payment on. Any other is older than what is stored, as when two servers ask at once.
var successors = map[State][]State{
	Open:       {Processing, Paid, Failed, Expired},
	Processing: {Paid, Failed},
	Expired:    {Processing, Paid}, // the shop had given up on it
	Failed:     {Paid},
}

// record stores what the provider says of a payment.
func (s Service) record(tx *db.Tx, p *Payment, session Session) error {
	p.SessionID = session.ID
	p.ProviderID = cmp.Or(session.PaymentID, p.ProviderID)
	p.URL = cmp.Or(session.URL, p.URL)
	p.LastError = ""
	p.scheduleCheck(tx.Now, session.State)
	if !slices.Contains(successors[p.State], session.State) {
		return p.Save(tx)
	}
	happened := cmp.Or(session.PaidAt, tx.Now)
	if p.State == Processing { // the provider gives only the day on which the customer ordered the transfer
		happened = tx.Now
	}
	switch session.State {
	case Paid:
		p.PaidAt = &happened
		p.takeTotal(session)
		if err := s.mail(tx, MailPaid, p.ID, happened); err != nil {
			return err
		}
	case Failed:
		if err := s.mail(tx, MailFailed, p.ID, tx.Now); err != nil {
			return err
		}
	}
	return s.enter(tx, p, session.State)
}

// takeTotal makes the record agree with the provider, if that has taken another amount than was asked for.
func (p *Payment) takeTotal(session Session) {
	p.Test = session.Test
	if p.Doubt == Unanswered {
		p.Doubt = ""
	}
	if session.Total.Known() && session.Total != p.Total() {
		p.Currency = session.Total.Currency
		p.Goods = session.Total.Minor - p.Postage - p.Tax
		p.Doubt = OtherAmount
	}
}

func (s Service) recordSilence(tx *db.Tx, p *Payment, failure error) error {
	if !p.UnderWay() {
		return nil
	}
	p.LastError = s.errorText(failure)
	p.scheduleCheck(tx.Now, p.State)
	patience := map[State]time.Duration{Open: openPatience, Processing: processingPatience}[p.State]
	if tx.Now.Sub(p.ClosesAt) < patience {
		return p.Save(tx)
	}
	p.Doubt = Unanswered
	return s.enter(tx, p, Expired)
}

func (p *Payment) scheduleCheck(now time.Time, state State) {
	longest := time.Hour
	if state == Open {
		longest = time.Minute
	}
	p.CheckAt = nextCheck(now, p.CreatedAt, longest)
	if state == Open && p.ClosesAt.After(now) {
		p.CheckAt = new(db.Earliest(*p.CheckAt, p.ClosesAt))
	}
}

// enter gives a payment a new state, and tells its order.
func (s Service) enter(tx *db.Tx, p *Payment, state State) error {
	p.State = state
	if moneyless := state == Failed || state == Expired; moneyless && (p.Doubt == NoOrder || p.Doubt == NoLines) {
		p.Doubt = ""
	}
	if err := p.Save(tx); err != nil || p.OrderID == 0 {
		return err
	}
	return s.Orders.Follow(tx, p)
}
