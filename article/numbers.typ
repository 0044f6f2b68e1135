// Reading and printing the numbers of the reference run.

#let read-table(name) = csv("reference/" + name + ".csv", row-type: dictionary)

#let matches(text, wanted) = if type(wanted) == array {
  wanted.any(one => matches(text, one))
} else if type(wanted) == str {
  text == wanted
} else {
  text != "" and float(text) == wanted
}

// The rows in which each named column has the given value, or one of an array of values.
#let rows(table, ..conditions) = {
  let found = table.filter(row => conditions.named().pairs().all(((name, wanted)) => matches(row.at(name), wanted)))
  assert(found.len() > 0, message: "The reference has no row with " + repr(conditions.named()))
  found
}

#let values(table, column, ..conditions) = rows(table, ..conditions).map(row => float(row.at(column)))

#let value(table, column, ..conditions) = {
  let found = values(table, column, ..conditions)
  assert(found.len() == 1, message: "The reference has several rows with " + repr(conditions.named()))
  found.first()
}

#let mean(table, column, ..conditions) = {
  let found = values(table, column, ..conditions)
  found.sum() / found.len()
}

// A number with this many decimals, including trailing zeros.
#let fixed(number, digits) = {
  let scaled = int(calc.round(calc.abs(number) * calc.pow(10, digits)))
  let text = str(scaled)
  text = "0" * calc.max(0, digits + 1 - text.len()) + text
  let sign = if number < 0 and scaled > 0 { "−" } else { "" }
  sign + if digits == 0 { text } else { text.slice(0, -digits) + "." + text.slice(-digits) }
}

#let whole(number) = fixed(number, 0)
#let percent(share, digits: 0) = fixed(100 * share, digits)
#let gain(ratio) = fixed(100 * (1 - ratio), 1)
#let span(numbers, digits) = fixed(calc.min(..numbers), digits) + " to " + fixed(calc.max(..numbers), digits)
#let p-value(p) = if p < 0.001 { "< 0.001" } else { fixed(p, 3) }

// Stop the build if a new reference run contradicts a statement that the text makes in words.
#let check(statement, holds) = assert(holds, message: "The reference no longer shows that " + statement + ".")
