library(testthat)
library(yearclass)

test_check("yearclass")
