package stripe

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/stripe/stripe-go/v85"

	"shelftalker/app/book"
	"shelftalker/internal/contact"
	"shelftalker/internal/payments"
)

// Stripe's limits.
const (
	maxItems    = 100
	maxName     = 250
	maxMetadata = 500
)

// tokenKey marks, in metadata, what a Shelftalker has made.
const tokenKey = "shelftalker"

// locales are the languages of Stripe's page that the shop may have. For any other, the page goes by the browser's.
const locales = "bg cs da de el en es et fi fr fr-CA hr hu id it ja ko lt lv ms mt nb nl pl pt pt-BR ro ru sk sl sv th tr vi zh"

// Open implements payments.Provider.
func (c *Client) Open(ctx context.Context, request payments.Request) (payments.Session, error) {
	metadata := metadataOf(request.Label)
	params := &stripe.CheckoutSessionCreateParams{
		Mode:              stripe.String(stripe.CheckoutSessionModePayment),
		ClientReferenceID: stripe.String(request.Reference),
		SuccessURL:        stripe.String(request.ReturnURL),
		CancelURL:         stripe.String(request.ReturnURL),
		ExpiresAt:         stripe.Int64(request.ExpiresAt.Unix()),
		Locale:            stripe.String(localeOf(request.Language)),
		LineItems:         lineItems(request),
		Metadata:          metadata,
		PaymentIntentData: &stripe.CheckoutSessionCreatePaymentIntentDataParams{Description: stripe.String(request.Reference), Metadata: metadata},
	}
	if request.Email != "" {
		params.CustomerEmail = stripe.String(contact.ASCII(request.Email))
	}
	params.SetIdempotencyKey("pay-" + request.Token)
	session, err := c.api.V1CheckoutSessions.Create(ctx, params)
	if refusesEmail(err) { // its page then asks for one
		params.CustomerEmail = nil
		params.SetIdempotencyKey("pay-without-email-" + request.Token)
		session, err = c.api.V1CheckoutSessions.Create(ctx, params)
	}
	if err != nil {
		return payments.Session{}, c.explain(err)
	}
	opened := sessionOf(session)
	opened.State = payments.Open
	return opened, nil
}

func refusesEmail(err error) bool {
	reply, answered := errors.AsType[*stripe.Error](err)
	return answered && (reply.Code == stripe.ErrorCodeEmailInvalid || reply.Param == "customer_email")
}

func localeOf(tag string) string {
	language, _, _ := strings.Cut(tag, "-")
	for _, locale := range []string{tag, language} {
		if slices.Contains(strings.Fields(locales), locale) {
			return locale
		}
	}
	return "auto"
}

// lineItems makes one item of an order that has too many.
func lineItems(request payments.Request) (params []*stripe.CheckoutSessionCreateLineItemParams) {
	items := request.Items
	if len(items) > maxItems {
		whole := payments.Item{Name: request.Reference, Quantity: 1}
		for _, item := range items {
			whole.Price = book.Money{Minor: whole.Price.Minor + item.Price.Minor*int64(item.Quantity), Currency: item.Price.Currency}
		}
		items = []payments.Item{whole}
	}
	for _, item := range items {
		params = append(params, &stripe.CheckoutSessionCreateLineItemParams{
			Quantity: stripe.Int64(int64(item.Quantity)),
			PriceData: &stripe.CheckoutSessionCreateLineItemPriceDataParams{
				Currency:    stripe.String(strings.ToLower(item.Price.Currency)),
				UnitAmount:  amountOf(item.Price),
				ProductData: &stripe.CheckoutSessionCreateLineItemPriceDataProductDataParams{Name: stripe.String(book.Clip(item.Name, maxName-1))},
			},
		})
	}
	return params
}

// Session implements payments.Provider. A page that is complete and unpaid looks the same whether its slow method is under way or
// has failed. Only its payment tells.
func (c *Client) Session(ctx context.Context, id string) (payments.Session, error) {
	found, err := c.api.V1CheckoutSessions.Retrieve(ctx, id, nil)
	if err != nil {
		return payments.Session{}, c.explain(err)
	}
	session := sessionOf(found)
	switch {
	case found.PaymentStatus == stripe.CheckoutSessionPaymentStatusPaid:
		session.State = payments.Paid
	case found.Status == stripe.CheckoutSessionStatusComplete:
		session.State = payments.Processing
	case found.Status == stripe.CheckoutSessionStatusExpired:
		session.State = payments.Expired
	default:
		session.State = payments.Open
	}
	if found.Status != stripe.CheckoutSessionStatusComplete || session.PaymentID == "" {
		return session, nil
	}
	intent, err := c.api.V1PaymentIntents.Retrieve(ctx, session.PaymentID, &stripe.PaymentIntentRetrieveParams{Expand: stripe.StringSlice([]string{"latest_charge"})})
	if err != nil && session.State == payments.Paid {
		return session, nil //nolint:nilerr // only the time is missing
	} else if err != nil {
		return payments.Session{}, c.explain(err)
	}
	if intent.LatestCharge != nil {
		session.PaidAt = timeOf(intent.LatestCharge.Created)
	}
	failed := intent.Status == stripe.PaymentIntentStatusRequiresPaymentMethod || intent.Status == stripe.PaymentIntentStatusCanceled
	if failed && session.State == payments.Processing {
		session.State = payments.Failed
	}
	return session, nil
}

// Expire implements payments.Provider.
func (c *Client) Expire(ctx context.Context, id string) error {
	_, err := c.api.V1CheckoutSessions.Expire(ctx, id, nil)
	return c.explain(err)
}

// SessionsSince implements payments.Provider.
func (c *Client) SessionsSince(ctx context.Context, at time.Time) ([]payments.Session, error) {
	params := &stripe.CheckoutSessionListParams{CreatedRange: since(at), Status: stripe.String(stripe.CheckoutSessionStatusComplete)}
	params.Limit = stripe.Int64(pageSize)
	sessions, err := readAll(ctx, c, c.api.V1CheckoutSessions.List(ctx, params), sessionOf)
	return slices.DeleteFunc(sessions, func(s payments.Session) bool { return s.Token == "" }), err
}

func sessionOf(s *stripe.CheckoutSession) payments.Session {
	return payments.Session{
		Label: labelOf(s.Metadata), ID: s.ID, URL: s.URL, Total: moneyOf(s.AmountTotal, s.Currency), Test: !s.Livemode,
		PaymentID: idOf(s.PaymentIntent), CreatedAt: timeOf(s.Created),
	}
}

// metadataOf leaves out a list of lines that is too long. Such a payment is then matched by staff.
func metadataOf(label payments.Label) map[string]string {
	number := func(n int64) string { return strconv.FormatInt(n, 10) }
	metadata := map[string]string{
		tokenKey: label.Token, "order": number(label.OrderID), "order_key": label.OrderKey, "postage": number(label.Postage), "tax": number(label.Tax),
	}
	var ids []string
	for _, id := range label.LineIDs {
		ids = append(ids, number(id))
	}
	if lines := strings.Join(ids, " "); lines != "" && len(lines) <= maxMetadata {
		metadata["lines"] = lines
	}
	return metadata
}

// labelOf reads what is missing or damaged as 0, since anybody with the dashboard can edit metadata.
func labelOf(metadata map[string]string) payments.Label {
	number := func(written string) int64 {
		n, _ := strconv.ParseInt(written, 10, 64)
		return n
	}
	label := payments.Label{OrderID: number(metadata["order"]), OrderKey: metadata["order_key"], Postage: number(metadata["postage"]), Tax: number(metadata["tax"])}
	if token := metadata[tokenKey]; len(token) <= 40 {
		label.Token = token
	}
	for id := range strings.FieldsSeq(metadata["lines"]) {
		label.LineIDs = append(label.LineIDs, number(id))
	}
	return label
}
