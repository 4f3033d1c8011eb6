package domain

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"sync"

	"github.com/go-playground/validator/v10"
)

// Limits on the size of numbers, which keep every product and sum of them finite.
const (
	largestFigure   = 1e12
	largestWeight   = 1e40 // weights are products of figures
	smallestDivisor = 1e-12
)

var fieldRules = sync.OnceValue(func() *validator.Validate {
	v := validator.New()
	v.RegisterTagNameFunc(func(f reflect.StructField) string { return f.Tag.Get("column") })
	return v
})

func (c *checker) checkFields() {
	checkRows(c, "settings", []Settings{c.Settings})
	checkRows(c, "products", c.Products)
	checkRows(c, "bases", c.Bases)
	checkRows(c, "pipelines", c.Pipelines)
	checkRows(c, "piers", c.Piers)
	checkRows(c, "flowrates", c.Flowrates)
	checkRows(c, "tariffs", c.Tariffs)
	checkRows(c, "balances", c.Balances)
	checkRows(c, "nominations", c.Nominations)
}

// numberField is a numeric field, with the sizes that it may have when it is not zero.
type numberField struct {
	index             int
	column            string
	smallest, largest float64
}

func numberFields(row reflect.Type) []numberField {
	var fields []numberField
	for i := range row.NumField() {
		if row.Field(i).Type.Kind() == reflect.String {
			continue
		}
		f := numberField{index: i, column: row.Field(i).Tag.Get("column"), largest: largestFigure}
		switch f.column {
		case "balance_weight", "occupation_weight", "shortage_weight":
			f.largest = largestWeight
		case "lot", "horizon_hours", "availability", "forward_rate", "reverse_rate", "tariff", "reverse_tariff":
			f.smallest = smallestDivisor
		}
		fields = append(fields, f)
	}
	return fields
}

func checkRows[Row any](c *checker, table string, rows []Row) {
	numbers := numberFields(reflect.TypeFor[Row]())
	for i := range rows {
		at := i
		if table == "settings" {
			at = wholeTable
		}
		fail := func(column, message string) {
			if message != "" && c.sound(table, at, column) {
				c.broken[cell{table, at, column}] = true
				c.add(table, at, column, "%s", message)
			}
		}
		row := reflect.ValueOf(&rows[i]).Elem()
		for _, f := range numbers {
			if field := reflect.Indirect(row.Field(f.index)); field.IsValid() {
				fail(f.column, f.checkSize(field.Float()))
			}
		}
		if broken, ok := errors.AsType[validator.ValidationErrors](fieldRules().Struct(&rows[i])); ok {
			for _, rule := range broken {
				fail(rule.Field(), explainRule(rule))
			}
		}
	}
}

func (f numberField) checkSize(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return figure(x) + " is not a finite number"
	case size > f.largest:
		return figure(x) + " is too large: the limit is " + figure(f.largest)
	case size != 0 && size < f.smallest:
		return figure(x) + " is too near 0: the limit is " + figure(f.smallest)
	}
	return ""
}

func explainRule(rule validator.FieldError) string {
	value := reflect.Indirect(reflect.ValueOf(rule.Value()))
	switch rule.Tag() {
	case "required":
		return "is blank, and is required"
	case "oneof":
		return quote(value.String()) + " is not one of " + strings.ReplaceAll(rule.Param(), " ", ", ")
	}
	x := figure(value.Float())
	switch rule.Tag() + rule.Param() {
	case "gte0":
		return x + " is negative"
	case "gt0":
		return x + " must be above 0"
	case "lte1":
		if 2 <= value.Float() && value.Float() <= 100 { // a little over 1 is more likely a slip than a percentage
			return x + " is above 1, which is 100%; for " + x + "%, write " + x + "% or " + figure(value.Float()/100) + ", or put (%) after " + rule.Field()
		}
		return x + " is above 1, which is 100%"
	}
	if rule.Tag() == "gte" {
		return x + " is below " + rule.Param()
	}
	return x + " is above " + rule.Param()
}
