# Regressions on real data from R and MASS: a formula and its data, by name.

real_models <- local({
  states <- data.frame(datasets::state.x77, region = datasets::state.region)
  weather <- stats::na.omit(datasets::airquality)
  model <- function(formula, data) list(formula = formula, data = data)
  list(
    swiss = model(I(Agriculture / 100) ~ Education + Examination + Catholic, swiss),
    education = model(I(Education / 100) ~ Agriculture + Fertility, swiss),
    urban = model(I(UrbanPop / 100) ~ Murder + Assault + Rape, USArrests),
    attitude = model(I(rating / 100) ~ complaints + learning, attitude),
    rock = model(shape ~ log(area) + log(peri) + log(perm), rock),
    savings = model(I(sr / 100) ~ pop15 + ddpi, LifeCycleSavings),
    young = model(I(pop15 / 100) ~ log(dpi) + pop75, LifeCycleSavings),
    graduates = model(I(HS.Grad / 100) ~ Income + Illiteracy + region, states),
    illiteracy = model(I(Illiteracy / 100) ~ Income + Frost, states),
    stackloss = model(I(stack.loss / 1000) ~ Air.Flow + Water.Temp, stackloss),
    judges = model(I(RTEN / 10) ~ INTG + DILG, USJudgeRatings),
    lstat = model(I(lstat / 100) ~ rm + age + log(crim) + dis, MASS::Boston),
    indus = model(I(indus / 100) ~ nox + log(dis) + tax, MASS::Boston),
    heart = model(I(Hwt / Bwt / 1000) ~ Sex + Bwt, MASS::cats),
    petals = model(I(Petal.Width / Petal.Length) ~ Species + Sepal.Length, iris),
    silicon = model(I(Si / 100) ~ RI + Na + Ca, MASS::fgl),
    sodium = model(I(Na / 100) ~ type + Mg, MASS::fgl),
    ozone = model(I(Ozone / 1000) ~ Temp + Wind + Solar.R, weather),
    crabs = model(I(FL / CL) ~ sp + sex + CW, MASS::crabs),
    drivers = model(I(DriversKilled / drivers) ~ law + PetrolPrice, data.frame(Seatbelts))
  )
})
