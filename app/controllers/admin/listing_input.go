package admin

import (
	"bytes"
	"cmp"
	"context"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/images"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
	"shelftalker/lang"
)

// maxPhotoSide is enough to read the title page of a book, in pixels.
const maxPhotoSide = 1400

// listingInput is the part of a book's form that is about the copies themselves, and about pre-orders. As in bookInput, a nil
// field was not sent.
type listingInput struct {
	Condition    *string  `form:"condition"` // "" for a new copy
	Signed       string   `form:"signed"`    // a tick
	Remark       *string  `form:"remark,multiline"`
	Section      *string  `form:"section"`
	Format       *string  `form:"format"`
	Photos       []string `form:"photo"` // the ids of those that the form showed
	RemovePhotos []string `form:"remove_photo"`

	ReleaseDate *string `form:"release_date"`
	Cap         *string `form:"cap"`
	Dedication  string  `form:"dedication"` // a tick
}

// texts returns the fields that are not ticks or photographs, by name.
func (in listingInput) texts() map[string]*string {
	return map[string]*string{
		"condition": in.Condition, "remark": in.Remark, "section": in.Section, "format": in.Format, "release_date": in.ReleaseDate, "cap": in.Cap,
	}
}

// values returns the input for the view to show again.
func (in listingInput) values() url.Values {
	values := url.Values{"signed": {in.Signed}, "dedication": {in.Dedication}, "photo": in.Photos}
	for name, text := range in.texts() {
		values.Set(name, valueOf(text))
	}
	return values
}

// listingValuesOf returns what the fields hold for a book as it is stored.
func listingValuesOf(b *models.Book) url.Values {
	c, entered := b.Copy(), b.Correction.Listing
	tick := map[bool]string{true: "1"}
	values := listingInput{
		Remark: &entered.Remark, Section: &c.Section, Format: &c.Format, ReleaseDate: &c.ReleaseDay, Photos: entered.Photos,
		Signed: tick[c.Listing.Signed], Dedication: tick[entered.Dedication],
	}.values()
	if c.Listing.Used {
		values.Set("condition", cmp.Or(c.Listing.Condition, usedCondition))
	}
	if entered.Cap > 0 {
		values.Set("cap", strconv.Itoa(entered.Cap))
	}
	return values
}

// usedCondition is the choice for a used copy that has no grade.
const usedCondition = "used"

// applyListing applies what was changed in those fields to correction.
func (in bookInput) applyListing(correction *models.Correction, errs models.FieldErrors) {
	entered, typed := &correction.Listing, in.Listing
	if typed.Condition != nil && (in.changed("condition", typed.Condition) || in.changed("signed", &typed.Signed)) {
		errs.Limit("condition", lang.M("stock_field.condition"), *typed.Condition, listings.MaxCondition)
		entered.Traits = facts.Traits{Used: *typed.Condition != "", Signed: typed.Signed != ""}
		if *typed.Condition != usedCondition {
			entered.Condition = *typed.Condition
		}
		entered.New = !entered.Special() && !entered.ByHand
	}
	if in.changed("remark", typed.Remark) {
		errs.Limit("remark", lang.M("field.remark"), *typed.Remark, listings.MaxRemark)
		entered.Remark = *typed.Remark
	}
	if in.changed("section", typed.Section) {
		errs.Limit("section", lang.M("stock_field.section"), *typed.Section, models.MaxSection)
		entered.Section = *typed.Section
	}
	if in.changed("format", typed.Format) {
		errs.Limit("format", lang.M("stock_field.format"), *typed.Format, listings.MaxFormat)
		correction.Details.Format = *typed.Format
	}
	if in.changed("release_date", typed.ReleaseDate) {
		day, err := time.Parse(time.DateOnly, *typed.ReleaseDate)
		if *typed.ReleaseDate != "" && (err != nil || day.Year() < 1450 || day.Year() > 2200) {
			errs["release_date"] = lang.Error("listing_form.bad_day")
		}
		correction.Details.ReleaseDay = *typed.ReleaseDate
	}
	if in.changed("cap", typed.Cap) {
		var err error
		entered.Cap, err = strconv.Atoi(cmp.Or(*typed.Cap, "0"))
		if *typed.Cap != "" && (err != nil || entered.Cap < 1 || entered.Cap > listings.MaxCap) {
			errs["cap"] = lang.Error("listing_form.bad_cap", "Limit", listings.MaxCap)
		}
	}
	if typed.Cap != nil && in.changed("dedication", &typed.Dedication) {
		entered.Dedication = typed.Dedication != ""
	}
}

// applyPhotos stores the photographs that were uploaded, and returns the ids that the form now has. It adds to and removes from the
// stored ones, so that a colleague's are kept.
func (a *Controller) applyPhotos(c echo.Context, in bookInput, entered *listings.Entered, errs models.FieldErrors) (onForm []string, err error) {
	ctx := c.Request().Context()
	for _, id := range in.Listing.Photos[:min(len(in.Listing.Photos), 3*listings.MaxPhotos)] {
		stored, err := a.Store.HasImage(ctx, id)
		if err != nil {
			return nil, err
		}
		if stored && !slices.Contains(in.Listing.RemovePhotos, id) {
			onForm = append(onForm, id)
		}
	}
	for i, file := range web.Files(c, "photos") {
		picture, err := images.PrepareContext(ctx, bytes.NewReader(file), maxPhotoSide, maxPhotoSide)
		if err != nil {
			errs["photos"] = lang.Error("listing_form.bad_photo", "Number", i+1, "Reason", err)
			continue
		}
		id, err := a.Store.SaveImage(context.WithoutCancel(ctx), picture.Data)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(onForm, id) {
			onForm = append(onForm, id)
		}
	}

	was := strings.Fields(in.Was["photos"])
	var photos []string
	for _, id := range slices.Concat(entered.Photos, onForm) {
		removed := slices.Contains(was, id) && (!slices.Contains(onForm, id) || !slices.Contains(entered.Photos, id))
		if !removed && !slices.Contains(photos, id) {
			photos = append(photos, id)
		}
	}
	if len(photos) > listings.MaxPhotos {
		errs["photos"] = lang.Error("listing_form.too_many_photos", "Number", len(photos), "Limit", listings.MaxPhotos)
	}
	entered.Photos = photos
	return onForm, nil
}

// sectionAsSpelled returns the name of a section as the site has it, so that typing "classics" does not rename "Classics".
func (a *Controller) sectionAsSpelled(ctx context.Context, typed string) string {
	sections, _ := a.catalogue().Index.Sections(ctx, maxSectionChoices) // without them it stays as typed
	for _, section := range sections {
		if words.Key(section.Name) == words.Key(typed) && section.Books > 1 {
			return section.Name
		}
	}
	return typed
}
