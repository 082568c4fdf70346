package stripe

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/stripe/stripe-go/v85"

	"shelftalker/internal/payments"
)

// SendRefund implements payments.Provider.
func (c *Client) SendRefund(ctx context.Context, paymentID string, r *payments.Refund) (payments.RefundReport, error) {
	params := &stripe.RefundCreateParams{PaymentIntent: stripe.String(paymentID), Amount: amountOf(r.Total()), Metadata: map[string]string{tokenKey: r.Token}}
	params.SetIdempotencyKey(fmt.Sprintf("refund-%s-%d", r.Token, r.SpentKeys))
	refund, err := c.api.V1Refunds.Create(ctx, params)
	if err != nil {
		return payments.RefundReport{}, c.explain(err)
	}
	return refundOf(refund), nil
}

// Refund implements payments.Provider.
func (c *Client) Refund(ctx context.Context, id string) (payments.RefundReport, error) {
	refund, err := c.api.V1Refunds.Retrieve(ctx, id, nil)
	if err != nil {
		return payments.RefundReport{}, c.explain(err)
	}
	return refundOf(refund), nil
}

// RefundsOf implements payments.Provider.
func (c *Client) RefundsOf(ctx context.Context, paymentID string) ([]payments.RefundReport, error) {
	return c.refunds(ctx, &stripe.RefundListParams{PaymentIntent: stripe.String(paymentID)})
}

// RefundsSince implements payments.Provider.
func (c *Client) RefundsSince(ctx context.Context, at time.Time) ([]payments.RefundReport, error) {
	return c.refunds(ctx, &stripe.RefundListParams{CreatedRange: since(at)})
}

func (c *Client) refunds(ctx context.Context, params *stripe.RefundListParams) ([]payments.RefundReport, error) {
	params.Limit = stripe.Int64(pageSize)
	return readAll(ctx, c, c.api.V1Refunds.List(ctx, params), refundOf)
}

func refundOf(r *stripe.Refund) payments.RefundReport {
	report := payments.RefundReport{
		ID: r.ID, PaymentID: idOf(r.PaymentIntent), Token: r.Metadata[tokenKey], State: payments.Pending,
		Total: moneyOf(r.Amount, r.Currency), CreatedAt: timeOf(r.Created),
	}
	switch r.Status {
	case stripe.RefundStatusSucceeded:
		report.State = payments.Done
	case stripe.RefundStatusFailed, stripe.RefundStatusCanceled:
		report.State = payments.RefundFailed
		report.Reason = strings.ReplaceAll(cmp.Or(string(r.FailureReason), string(r.Status)), "_", " ")
	}
	return report
}

// DisputesSince implements payments.Provider.
func (c *Client) DisputesSince(ctx context.Context, at time.Time) ([]payments.DisputeReport, error) {
	params := &stripe.DisputeListParams{CreatedRange: since(at)}
	params.Limit = stripe.Int64(pageSize)
	return readAll(ctx, c, c.api.V1Disputes.List(ctx, params), disputeOf)
}

func disputeOf(d *stripe.Dispute) payments.DisputeReport {
	report := payments.DisputeReport{
		ID: d.ID, PaymentID: idOf(d.PaymentIntent), State: payments.DisputeOpen, Total: moneyOf(d.Amount, d.Currency), CreatedAt: timeOf(d.Created),
	}
	switch d.Status {
	case stripe.DisputeStatusLost:
		report.State = payments.DisputeLost
	case stripe.DisputeStatusWon, stripe.DisputeStatusWarningClosed, stripe.DisputeStatusPrevented:
		report.State = payments.DisputeWon
	}
	return report
}
