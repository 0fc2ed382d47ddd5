# Data that bends: in its mean along x, its spread along z, and its zeros along z.
bent_rows <- function(n) {
  rows <- data.frame(
    x = runif(n), z = runif(n), w = rnorm(n), g = factor(rep_len(c("a", "b", "c"), n)),
    id = sample(LETTERS[1:8], n, TRUE), month = sample(12, n, TRUE)
  )
  mean <- plogis(sin(6 * rows$x) + 0.2 * rows$w + (match(rows$id, LETTERS) - 4.5) / 10)
  precision <- exp(3 + sin(4 * rows$z))
  rows$y <- rbeta(n, mean * precision, (1 - mean) * precision)
  rows$ends <- replace(rows$y, runif(n) < plogis(sin(5 * rows$z) - 1.5), 0)
  rows
}

bent <- seeded(1, bent_rows(300))

# Real models, each a formula, its data and any knots. tools/generate_mgcv.R fits them with mgcv.
smooth_models <- function() {
  air <- na.omit(airquality)
  months <- data.frame(
    rear = c(Seatbelts[, "rear"]), front = c(Seatbelts[, "front"]), month = c(cycle(Seatbelts)),
    year = c(time(Seatbelts))
  )
  list(
    ozone = list(I(Ozone / 200) ~ s(Temp) + s(Wind) + s(Solar.R), air),
    tensor = list(I(Ozone / 200) ~ te(Temp, Wind), air),
    swiss = list(I(Agriculture / 100) ~ s(Education, k = 6) + s(Catholic, k = 6), swiss),
    boston = list(I(lstat / 100) ~ s(rm, bs = "cr") + s(age, bs = "cr") + log(crim), MASS::Boston),
    cycle = list(I((accel + 150) / 250) ~ s(times, k = 20), MASS::mcycle),
    seasons = list(
      I(rear / (rear + front)) ~ s(month, bs = "cc") + s(year), months, list(month = c(0.5, 12.5))
    ),
    map = list(I(depth / 700) ~ s(long, lat), quakes),
    diets = list(I(weight / 400) ~ Diet + s(Time, by = Diet, k = 5), as.data.frame(ChickWeight)),
    plants = list(I(uptake / 50) ~ s(log(conc), k = 5) + s(Plant, bs = "re"), as.data.frame(CO2))
  )
}

# The rows at which mgcv's figures are kept.
compared_rows <- function(data) round(seq(1, nrow(data), length.out = 40))
