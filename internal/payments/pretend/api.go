package pretend

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// object is one of the API's, as JSON has it.
type object = map[string]any

// reply is an answer of the API. request is kept with it for its idempotency key.
type reply struct {
	status  int
	body    object
	request string
	changed string // the id of what the call has changed
}

func refusal(status int, format string, args ...any) reply {
	return reply{status: status, body: object{"error": object{"type": "invalid_request_error", "message": fmt.Sprintf(format, args...)}}}
}

func found(body object) reply { return reply{status: http.StatusOK, body: body} }

// API serves the calls. It takes any secret key, and is in live mode if the key is a live one.
func (a *Account) API() http.Handler {
	mux := http.NewServeMux()
	handle := func(pattern string, call func(r *http.Request, now int64) reply) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) { a.answer(w, r, call) })
	}
	handle("POST /v1/checkout/sessions", a.createSession)
	handle("GET /v1/checkout/sessions", a.listSessions)
	handle("GET /v1/checkout/sessions/{id}", a.withSession(func(s *Session) reply { return found(a.sessionObject(s)) }))
	handle("POST /v1/checkout/sessions/{id}/expire", a.withSession(a.expire))
	handle("GET /v1/payment_intents/{id}", a.withSession(paymentObject))
	handle("POST /v1/refunds", a.createRefund)
	handle("GET /v1/refunds", a.listRefunds)
	handle("GET /v1/refunds/{id}", a.getRefund)
	handle("GET /v1/disputes", a.listDisputes)
	return mux
}

// answer replays the first reply to an idempotency key, as Stripe does.
func (a *Account) answer(w http.ResponseWriter, r *http.Request, call func(*http.Request, int64) reply) {
	answer := refusal(http.StatusUnauthorized, "Invalid API Key provided")
	if err := r.ParseForm(); err == nil && strings.HasPrefix(r.Header.Get("Authorization"), "Bearer sk_") {
		key, request := r.Header.Get("Idempotency-Key"), r.URL.Path+"?"+r.Form.Encode()
		a.change(func(now int64) string {
			first, repeated := a.replies[key]
			switch {
			case repeated && first.request != request:
				answer = refusal(http.StatusBadRequest, "Keys for idempotent requests can only be used with the same parameters")
			case repeated:
				answer = first
				w.Header().Set("Idempotent-Replayed", "true")
			default:
				answer = call(r, now)
				a.remember(key, request, answer)
				return answer.changed
			}
			return ""
		})
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(answer.status)
	_ = json.NewEncoder(w).Encode(answer.body) // the caller may have gone
}

func (a *Account) remember(key, request string, answer reply) {
	if key == "" {
		return
	}
	if a.replies == nil {
		a.replies = map[string]reply{}
	}
	answer.request = request
	a.replies[key] = answer
}

// ForgetKeys drops the idempotency keys, as Stripe may after a day.
func (a *Account) ForgetKeys() { a.read(func() { a.replies = nil }) }

func number(form url.Values, name string) int64 {
	n, _ := strconv.ParseInt(form.Get(name), 10, 64) // 0 is refused where that matters
	return n
}

func metadataIn(form url.Values) map[string]string {
	metadata := map[string]string{}
	for name := range form {
		if key, ok := strings.CutPrefix(name, "metadata["); ok {
			metadata[strings.TrimSuffix(key, "]")] = form.Get(name)
		}
	}
	return metadata
}

func (a *Account) createSession(r *http.Request, now int64) reply {
	form := r.Form
	s := &Session{
		ID: newID("cs"), Reference: form.Get("client_reference_id"), ReturnURL: form.Get("success_url"), Locale: form.Get("locale"), Metadata: metadataIn(form),
		Created: now, ExpiresAt: number(form, "expires_at"), Status: "open", Live: strings.Contains(r.Header.Get("Authorization"), "_live_"),
	}
	for i := 0; form.Has(fmt.Sprintf("line_items[%d][quantity]", i)); i++ {
		field := fmt.Sprintf("line_items[%d]", i)
		item := Item{form.Get(field + "[price_data][product_data][name]"), number(form, field+"[price_data][unit_amount]"), number(form, field+"[quantity]")}
		s.Items = append(s.Items, item)
		s.Total += item.Amount * item.Quantity
		s.Currency = form.Get(field + "[price_data][currency]")
	}
	switch life := s.ExpiresAt - now; {
	case len(s.Items) == 0 || len(s.Items) > 100:
		return refusal(http.StatusBadRequest, "A session has from 1 to 100 line items")
	case life < 30*60 || life > 24*60*60:
		return refusal(http.StatusBadRequest, "expires_at must be from 30 minutes to 24 hours away")
	case s.Total < 50:
		tooSmall := object{"type": "invalid_request_error", "code": "amount_too_small", "message": "The total amount must be at least 50 cents"}
		return reply{status: http.StatusBadRequest, body: object{"error": tooSmall}}
	}
	a.state.Sessions = append(a.state.Sessions, s)
	return reply{status: http.StatusOK, body: a.sessionObject(s), changed: s.ID}
}

func (a *Account) withSession(call func(*Session) reply) func(*http.Request, int64) reply {
	return func(r *http.Request, _ int64) reply {
		if s := a.session(r.PathValue("id")); s != nil {
			return call(s)
		}
		return refusal(http.StatusNotFound, "No such object: %s", r.PathValue("id"))
	}
}

func (a *Account) expire(s *Session) reply {
	if s.Status != "open" {
		return refusal(http.StatusBadRequest, "Only a session that is open can be expired")
	}
	s.Status = "expired"
	return reply{status: http.StatusOK, body: a.sessionObject(s), changed: s.ID}
}

func (a *Account) sessionObject(s *Session) object {
	body := object{
		"id": s.ID, "object": "checkout.session", "status": s.Status, "payment_status": "unpaid", "amount_total": s.Total, "currency": s.Currency,
		"metadata": s.Metadata, "created": s.Created, "livemode": s.Live,
	}
	if s.Status == "open" {
		body["url"] = a.PagesAt + "/" + s.ID
	}
	if s.Payment != "" {
		body["payment_intent"] = s.paymentID()
	}
	if s.Payment == Succeeded {
		body["payment_status"] = "paid"
	}
	return body
}

func paymentObject(s *Session) reply {
	return found(object{"id": s.paymentID(), "object": "payment_intent", "status": s.Payment, "latest_charge": object{"id": "ch_" + s.ID, "created": s.PaidAt}})
}

func (a *Account) createRefund(r *http.Request, now int64) reply {
	s := a.session(r.Form.Get("payment_intent"))
	if s != nil && a.disputeOf(s.ID) != nil && a.disputeOf(s.ID).Status != "won" {
		return refusal(http.StatusBadRequest, "The charge has been charged back, and cannot be refunded")
	}
	refund := a.refund(s, number(r.Form, "amount"), metadataIn(r.Form), now)
	if refund == nil {
		return refusal(http.StatusBadRequest, "The amount is more than is left of the payment")
	}
	return reply{status: http.StatusOK, body: a.refundObject(refund), changed: refund.ID}
}

func (a *Account) getRefund(r *http.Request, _ int64) reply {
	if at := slices.IndexFunc(a.state.Refunds, func(refund *Refund) bool { return refund.ID == r.PathValue("id") }); at >= 0 {
		return found(a.refundObject(a.state.Refunds[at]))
	}
	return refusal(http.StatusNotFound, "No such refund")
}

func (a *Account) refundObject(r *Refund) object {
	s := a.session(r.SessionID)
	body := object{
		"id": r.ID, "object": "refund", "status": r.Status, "amount": r.Amount, "currency": s.Currency, "payment_intent": s.paymentID(),
		"metadata": r.Metadata, "created": r.Created,
	}
	if r.Status == "failed" {
		body["failure_reason"] = "expired_or_canceled_card"
	}
	return body
}

func (a *Account) listSessions(r *http.Request, _ int64) reply {
	return list(r.Form, a.state.Sessions, a.sessionObject)
}

func (a *Account) listRefunds(r *http.Request, _ int64) reply {
	return list(r.Form, a.state.Refunds, a.refundObject)
}

func (a *Account) listDisputes(r *http.Request, _ int64) reply {
	return list(r.Form, a.state.Disputes, func(d *Dispute) object {
		s := a.session(d.SessionID)
		return object{"id": d.ID, "object": "dispute", "status": d.Status, "amount": d.Amount, "currency": s.Currency, "payment_intent": s.paymentID(), "created": d.Created}
	})
}

// list returns a page of the objects that pass the form's filters, newest first.
func list[T any](form url.Values, all []T, describe func(T) object) reply {
	page := []object{}
	skipping := form.Has("starting_after")
	for _, item := range slices.Backward(all) {
		o := describe(item)
		differs := func(filter string) bool { return form.Has(filter) && o[filter] != form.Get(filter) }
		if !skipping && !differs("status") && !differs("payment_intent") && o["created"].(int64) >= number(form, "created[gte]") {
			page = append(page, o)
		}
		skipping = skipping && o["id"] != form.Get("starting_after")
	}
	size := min(len(page), int(cmp.Or(number(form, "limit"), 10)))
	return found(object{"object": "list", "data": page[:size], "has_more": size < len(page)})
}
