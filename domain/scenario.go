package domain

// Scenario is one week's tables. Rows refer to each other by exact name. Volumes are m³, rates
// m³/h and tariffs money per m³. A nil number is a blank cell, and takes its default.
type Scenario struct {
	Settings    Settings
	Products    []Product
	Bases       []Base
	Pipelines   []Pipeline
	Piers       []Pier
	Flowrates   []Flowrate
	Tariffs     []Tariff
	Balances    []Balance
	Nominations []Nomination
}

// Settings hold for the whole scenario. Start from [DefaultSettings].
type Settings struct {
	Name            string  `column:"name"`
	Currency        string  `column:"currency"`
	HorizonHours    float64 `column:"horizon_hours" validate:"gt=0"`
	Lot             float64 `column:"lot" validate:"gt=0"` // every movement is a whole number of lots
	MinStockShare   float64 `column:"min_stock_share" validate:"gte=0,lte=1"`
	MaxStockShare   float64 `column:"max_stock_share" validate:"gte=0,lte=1"`
	OccupationLimit float64 `column:"occupation_limit" validate:"gte=0,lte=1"`

	// A weight left nil is scaled from the data.
	BalanceWeight    *float64 `column:"balance_weight" validate:"omitnil,gte=0"`
	OccupationWeight *float64 `column:"occupation_weight" validate:"omitnil,gte=0"`
	ShortageWeight   *float64 `column:"shortage_weight" validate:"omitnil,gte=0"`
}

// DefaultSettings are the settings of a scenario that gives none.
func DefaultSettings() Settings {
	return Settings{HorizonHours: 168, Lot: 100, MinStockShare: 0.4, MaxStockShare: 0.6, OccupationLimit: 0.9}
}

// Product is something that is pumped, such as diesel.
type Product struct {
	Name string `column:"product" validate:"required"`
}

// Base is a refinery or a terminal.
type Base struct {
	Name      string   `column:"base" validate:"required"`
	Kind      string   `column:"kind" validate:"omitempty,oneof=refinery terminal marine"`
	Owner     string   `column:"owner"`
	Latitude  *float64 `column:"latitude" validate:"omitnil,gte=-90,lte=90"`
	Longitude *float64 `column:"longitude" validate:"omitnil,gte=-180,lte=180"`
}

// Pipeline joins two bases. Forward is From → To.
type Pipeline struct {
	Name         string   `column:"pipeline" validate:"required"`
	From         string   `column:"from" validate:"required"`
	To           string   `column:"to" validate:"required"`
	Availability *float64 `column:"availability" validate:"omitnil,gte=0,lte=1"` // share of the horizon; default 1
	Owner        string   `column:"owner"`                                       // default: the owner of From
}

// Pier joins a base to the sea. Forward is import, and reverse is export.
type Pier struct {
	Name         string   `column:"pier" validate:"required"`
	Base         string   `column:"base" validate:"required"`
	Availability *float64 `column:"availability" validate:"omitnil,gte=0,lte=1"` // share of the horizon; default 1
}

// Flowrate lets a product use a link, which is a pipeline or a pier.
type Flowrate struct {
	Link        string  `column:"link" validate:"required"`
	Product     string  `column:"product" validate:"required"`
	ForwardRate float64 `column:"forward_rate" validate:"gte=0"`
	ReverseRate float64 `column:"reverse_rate" validate:"gte=0"`
}

// Tariff prices a link. A blank Product covers every product without a row of its own.
type Tariff struct {
	Link          string   `column:"link" validate:"required"`
	Product       string   `column:"product"`
	Tariff        float64  `column:"tariff" validate:"gte=0"`
	ReverseTariff *float64 `column:"reverse_tariff" validate:"omitnil,gte=0"` // default: Tariff
}

// Balance is the week of one product's tank at one base.
type Balance struct {
	Base         string   `column:"base" validate:"required"`
	Product      string   `column:"product" validate:"required"`
	Production   float64  `column:"production" validate:"gte=0"`
	Demand       float64  `column:"demand" validate:"gte=0"`
	OpeningStock float64  `column:"opening_stock" validate:"gte=0"`
	Capacity     float64  `column:"capacity" validate:"gte=0"`
	MinStock     *float64 `column:"min_stock" validate:"omitnil,gte=0"` // default: a share of Capacity
	MaxStock     *float64 `column:"max_stock" validate:"omitnil,gte=0"` // default: a share of Capacity
}

// Nomination bounds the signed volume of a product on a link. Equal bounds fix it.
type Nomination struct {
	Link      string   `column:"link" validate:"required"`
	Product   string   `column:"product" validate:"required"`
	MinVolume *float64 `column:"min_volume"`
	MaxVolume *float64 `column:"max_volume"`
}

func valueOr(given *float64, otherwise float64) float64 {
	if given == nil {
		return otherwise
	}
	return *given
}
