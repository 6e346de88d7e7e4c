# SPDX-License-Identifier: GPL-2.0
# Turns speed.sh's samples (column, measure, value, divisor) into a Markdown table.

function show(value) {
	return sprintf(value < 100 && value != int(value) ? "%.1f" : "%.0f", value)
}

function median(key,    n) {
	n = count[key]
	return (sorted[key, int((n + 1) / 2)] + sorted[key, int(n / 2) + 1]) / 2
}

function cell(column, measure,    key) {
	key = column SUBSEP measure
	if (!count[key])
		return ""
	return show(median(key)) " (" show(sorted[key, 1]) "-" show(sorted[key, count[key]]) ")"
}

{
	if (!($2 in seen))
		measures[++rows] = seen[$2] = $2
	key = $1 SUBSEP $2
	value = $3 / $4
	for (i = count[key]++; i > 0 && sorted[key, i] > value; i--)
		sorted[key, i + 1] = sorted[key, i]
	sorted[key, i + 1] = value
}

END {
	print "| Measure | Mainline | Ours | Ratio | Floor |"
	print "|---|---|---|---|---|"
	for (row = 1; row <= rows; row++) {
		measure = measures[row]
		ratio = ""
		if (count["mainline", measure] && median("mainline" SUBSEP measure))
			ratio = sprintf("%.2f", median("ours" SUBSEP measure) / median("mainline" SUBSEP measure))
		printf "| %s | %s | %s | %s | %s |\n", measure, cell("mainline", measure),
			cell("ours", measure), ratio, cell("floor", measure)
	}
}
