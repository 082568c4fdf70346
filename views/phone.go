package views

import "shelftalker/internal/contact"

// PhoneURL is the link that dials the first number in a text. After a country code, the "(0)" is not dialled.
func PhoneURL(text string) string { return "tel:" + contact.Dial(text) }
