# An invented network from a spreadsheet of sites, with an antenna's pattern from a table.
title: Market and Station
environment: urban-macro
network: { sites: sites.csv }
bs: { pattern: panel.csv }
