package domain

import "strings"

// unresolved is the index of a name that is not declared. It differs from everyProduct.
const unresolved = -2

// resolve finds a name that a row refers to. A blank is left to the field rules.
func (c *checker) resolve(names *register, table string, row int, column, name string) int {
	i, ok := names.index[name]
	if ok {
		return i
	}
	if name != "" {
		c.add(table, row, column, "%s", names.unknown(name))
	}
	return unresolved
}

func (c *checker) checkDeclarations() {
	c.products = newRegister("product", len(c.Products))
	c.bases = newRegister("base", len(c.Bases))
	c.links = newRegister("pipeline or pier", len(c.Pipelines)+len(c.Piers))
	declare := func(names *register, table string, row int, column, name string) {
		first := len(names.names) - row // the index of this table's first row
		switch earlier, repeated := names.declare(name); {
		case repeated && earlier < first:
			c.add(table, row, column, "%s is also a pipeline; pipelines and piers share one set of names", quote(name))
		case repeated:
			c.add(table, row, column, "%s is given twice", quote(name))
			c.blame(earlier - first)
		}
	}
	for i, product := range c.Products {
		declare(c.products, "products", i, "product", product.Name)
	}
	for i, base := range c.Bases {
		declare(c.bases, "bases", i, "base", base.Name)
	}
	for i, p := range c.Pipelines {
		declare(c.links, "pipelines", i, "pipeline", p.Name)
		from := c.resolve(c.bases, "pipelines", i, "from", p.From)
		if to := c.resolve(c.bases, "pipelines", i, "to", p.To); to == from && to != unresolved {
			c.add("pipelines", i, "to", "%s starts and ends at %s; a pipeline's ends must differ", p.Name, p.To)
		}
	}
	for i, p := range c.Piers {
		declare(c.links, "piers", i, "pier", p.Name)
		c.resolve(c.bases, "piers", i, "base", p.Base)
	}
	if len(c.Products) == 0 {
		c.add("products", wholeTable, "", "has no rows; a plan needs at least one product")
	}
	if len(c.Bases) == 0 {
		c.add("bases", wholeTable, "", "has no rows; a plan needs at least one base")
	}
}

// claim records the row of a pair of names, and reports whether both resolve and no earlier row has them.
func (c *checker) claim(rows map[[2]int]int, key [2]int, table string, row int, column, name, product string) bool {
	if key[0] == unresolved || key[1] == unresolved {
		return false
	}
	if earlier, repeated := rows[key]; repeated {
		if product == "" {
			product = "every product"
		}
		c.add(table, row, column, "%s and %s are given twice", name, product)
		c.blame(earlier)
		return false
	}
	rows[key] = row
	return true
}

// meantLink is the link that a row names or, if there is none, most likely meant.
func (c *checker) meantLink(name string) int {
	if i, ok := c.links.index[name]; ok {
		return i
	}
	if i, ok := c.links.index[c.links.suggest(name)]; ok {
		return i
	}
	return unresolved
}

func (c *checker) resolveLane(table string, row int, link, product string) [2]int {
	return [2]int{c.resolve(c.links, table, row, "link", link), c.resolve(c.products, table, row, "product", product)}
}

func (c *checker) checkFlowrates() {
	c.flowrates = make(map[[2]int]int, len(c.Flowrates))
	for i, row := range c.Flowrates {
		if !c.claim(c.flowrates, c.resolveLane("flowrates", i, row.Link, row.Product), "flowrates", i, "link", row.Link, row.Product) {
			c.doubted[c.meantLink(row.Link)] = true
		}
	}
}

func (c *checker) checkTariffs() {
	rows := make(map[[2]int]int, len(c.Tariffs))
	priced := make([]bool, len(c.links.names)) // for every product, or perhaps by a faulty row
	for i, row := range c.Tariffs {
		key := c.resolveLane("tariffs", i, row.Link, row.Product)
		if row.Product == "" {
			key[1] = everyProduct
		}
		if !c.claim(rows, key, "tariffs", i, "link", row.Link, row.Product) || key[1] == everyProduct {
			if link := c.meantLink(row.Link); link != unresolved {
				priced[link] = true
			}
		}
	}
	var first []int // of each link's flowrates rows that have no tariff
	unpriced := map[string][]string{}
	for i, row := range c.Flowrates {
		link, known := c.links.index[row.Link]
		if !known || priced[link] {
			continue
		}
		product, known := c.products.index[row.Product]
		if _, own := rows[[2]int{link, product}]; own || !known {
			continue
		}
		if unpriced[row.Link] == nil {
			first = append(first, i)
		}
		unpriced[row.Link] = append(unpriced[row.Link], row.Product)
	}
	for _, i := range first {
		link := c.Flowrates[i].Link
		c.add("flowrates", i, "link", "%s has no tariff for %s; add a row to tariffs (a blank product covers them all)",
			link, strings.Join(unpriced[link], ", "))
	}
}

func (c *checker) checkBalances() {
	settings := c.Settings
	shares := c.sound("settings", wholeTable, "min_stock_share", "max_stock_share")
	if shares && settings.MinStockShare > settings.MaxStockShare {
		column := "min_stock_share"
		if settings.MinStockShare == DefaultSettings().MinStockShare {
			column = "max_stock_share"
		}
		c.add("settings", wholeTable, column, "min_stock_share, %s, is above max_stock_share, %s",
			figure(settings.MinStockShare), figure(settings.MaxStockShare))
		shares = false
	}
	rows := make(map[[2]int]int, len(c.Balances))
	for i, row := range c.Balances {
		key := [2]int{c.resolve(c.bases, "balances", i, "base", row.Base), c.resolve(c.products, "balances", i, "product", row.Product)}
		c.claim(rows, key, "balances", i, "base", row.Base, row.Product)
		given := row.MinStock != nil && row.MaxStock != nil
		if c.sound("balances", i, "min_stock", "max_stock") && (given || shares && c.sound("balances", i, "capacity")) {
			c.checkBand(i, row)
		}
	}
}

func (c *checker) checkBand(i int, row Balance) {
	low := valueOr(row.MinStock, row.Capacity*c.Settings.MinStockShare)
	high := valueOr(row.MaxStock, row.Capacity*c.Settings.MaxStockShare)
	switch {
	case low <= high*(1+1e-12): // a share of capacity is inexact in binary
	case row.MaxStock == nil:
		c.add("balances", i, "min_stock", "%s m³ is above the top of the band, %s m³ (max_stock_share of the capacity); give max_stock too", figure(low), figure(high))
	case row.MinStock == nil:
		c.add("balances", i, "max_stock", "%s m³ is below the bottom of the band, %s m³ (min_stock_share of the capacity); give min_stock too", figure(high), figure(low))
	default:
		c.add("balances", i, "min_stock", "%s m³ is above max_stock, %s m³", figure(low), figure(high))
	}
}
