package mailer

import (
	"strconv"
	"testing"

	"github.com/wneessen/go-mail"
)

func TestEHLOName(t *testing.T) {
	for host, want := range map[string]string{
		"books.example": "books.example", "Books.Example.": "books.example", "bücher.example": "xn--bcher-kva.example",
		"192.0.2.7": "[192.0.2.7]", "2001:db8::7": "[IPv6:2001:db8::7]", "localhost": "[127.0.0.1]", "till": "[127.0.0.1]",
	} {
		if got := ehloName(host); got != want {
			t.Errorf("%s: got %s, want %s", host, got, want)
		}
	}
}

func TestWhichRefusalsOfARecipientAreFinal(t *testing.T) {
	for want, replies := range map[bool][]string{
		true: {
			"550 5.1.1 <…>: Recipient address rejected: User unknown in relay recipient table", "550 Unrouteable address", "553 mailbox name not allowed",
			"550 5.4.1 Recipient address rejected: Access denied", "552 5.2.2 Mailbox over quota", "501 5.1.3 Bad recipient address syntax", "551 User not local",
			"550 <…>: User unknown in relay recipient table",
		},
		false: {
			"450 4.2.0 Greylisted", "504 5.5.2 <vm>: Helo command rejected: need fully-qualified hostname", "530 5.7.0 Must issue a STARTTLS command first",
			"550 relay not permitted", "553 5.7.1 Sender address rejected: not owned by user", "550 5.1.8 Domain not found", "550 SMTP AUTH is required",
			"554 5.7.1 Service unavailable; Client host [192.0.2.7] blocked", "550 5.4.5 Daily sending limit exceeded",
			"554 5.7.1 <…>: Recipient address rejected: Access denied", "553 sorry, that domain isn't in my list of allowed rcpthosts (#5.7.1)",
			"550 5.1.0 <shop@shop.example>: Sender address rejected: User unknown", "550 Verification failed for <shop@shop.example> No Such User Here Sender verify failed",
			"554 5.2.2 mailbox full; STOREDRV.Submission.Exception:QuotaExceededException", "550 5.1.1 <Shop@shop.example>: user unknown", "550 Absender unbekannt",
			"550 rejected because 192.0.2.7 is in a black list",
		},
	} {
		for _, reply := range replies {
			code, _ := strconv.Atoi(reply[:3])
			if (judge(mail.ErrSMTPRcptTo, code, reply, "shop@shop.example") != theShop) != want {
				t.Errorf("%q: want final = %v", reply, want)
			}
		}
	}
}

func TestAFullMailboxAfterTheTextIsTheSenders(t *testing.T) {
	if judge(mail.ErrSMTPDataClose, 554, "554 5.2.2 mailbox full", "shop@shop.example") != theShop {
		t.Error("the visitor is blamed")
	}
}
