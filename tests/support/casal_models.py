"""One small invented model, in CASAL's syntax and in Casal2's, with ways to alter it."""

from pathlib import Path

POPULATION = """\
# A stock with two sexes and two areas
@min_age 1
@max_age 4
@plus_group True
@sex_partition True
@mature_partition False
@n_areas 2
@area_names home bank
@initial 2001
@current 2005
@final 2008

@annual_cycle
time_steps 2
aging_time 1
recruitment_time 1
recruitment_areas home
spawning_time 2
spawning_part_mort 0.25
spawning_areas bank
spawning_ps 1
M_props 0.7 0.3
growth_props 0 0.5
fishery_names trawl line
fishery_times 2 1
fishery_areas bank home
n_migrations 1
migration_names out
migration_times 2
migrate_from home
migrate_to bank

@migration out
migrators all
rates_all allvalues_bounded 2 3 0.4 0.8

@initialization
B0 5000

@y_enter 1
@standardise_YCS True
@recruitment
YCS_years 2000 2001 2002 2003 2004
YCS 1 0.5 2 0.8 1
first_free 2001
last_free 2003
p_male 0.4
SR BH
steepness 0.75
sigma_r 0.6
year_range 2001 2003
@randomisation_method lognormal
@first_random_year 2004

@natural_mortality
male 0.35
female 0.25

@maturity_props
all logistic 2 1

@fishery trawl
years 2002 2003 2004 2005
catches 100 200 300 250
selectivity net
U_max 0.7
future_constant_catches 200

@fishery line
years 2003 2004
catches 20 30
selectivity net
U_max 0.5
future_years 2006 2007
future_catches 10 20

@selectivity_names net gear
@selectivity net
male logistic_capped 2 1.5 0.8
female logistic 2.5 1
@selectivity gear
all double_normal 2 1 5

{ This is a comment.
@size_at_age_type Schnute
}
@size_at_age_type von_Bert
@size_at_age
k 0.3
t0 -0.2
Linf 80
cv 0.1
@size_weight
a 1e-8
b 3
"""

ESTIMATION = """\
@estimator Bayes
@max_iters 100
@MCMC
length 1000
@q_method free
@q acoustic
q 0.5

@relative_abundance survey
q acoustic
biomass True
step 2
proportion_mortality 0.5
area bank
ogive gear
years 2002 2004 2005
2002 2100
2004 2000
2005 1700
cv 0.2
cv_process_error 0.1
dist lognormal

@catch_at landed
fishery trawl
years 2003 2005
sexed True
min_class 2 2
max_class 4 4
2003 0.05 0.1 0.25 0.05 0.1 0.45
2005 0.05 0.15 0.2 0.05 0.2 0.35
N_2003 30
N_2005 60
N_process_error 100
dist multinomial

@proportions_at lengths
at_size True
sexed False
plus_group False
sum_to_one True
class_mins 20 35 50 70
step 1
area home
years 2004
2004 0.6 0.3 0.1
N 20
r 0.001
dist multinomial

@ageing_error
type normal
c 0.15

@estimate
parameter initialization.B0
lower_bound 1000
upper_bound 20000
prior uniform-log

@estimate
parameter q[acoustic].q
lower_bound 0.1
upper_bound 2
prior lognormal
mu 0.6
cv 0.3

@estimate
parameter selectivity[net].female
lower_bound 1 1
upper_bound 4 1
prior uniform

@estimate
parameter recruitment.YCS
lower_bound 1 0.01 0.01 0.01 1
upper_bound 1 100 100 10 1
prior lognormal
mu 1 1 1 1 1
cv 0.7 0.7 0.7 0.7 0.7

@catch_limit_penalty
label taken
fishery trawl
log_scale True
multiplier 100

@vector_average_penalty
label average
vector recruitment.YCS
k 1
multiplier 5

@profile
parameter selectivity[net].female
element 1
n 5
l 1.5
u 3.5
"""

OUTPUT = """\
@print
fits True
@catch_split 0.9 0.1
@B_pre
step 1
area bank
proportion_mortality 0
mature_only True
@MCY_CAY
do_CAY True
F_CAY_guess 0.2
n_discard 20
n_keep 30
p 0.25
"""

CONFIG = """\
/* The same stock,
   with its categories as sex.area */
@model
start_year 2001
final_year 2005
projection_final_year 2008
min_age 1
max_age 4
age_plus true
initialisation_phases start
time_steps one two
@categories
format sex.area
names male,female.home,bank
age_lengths growth*4
@initialisation_phase start
type derived
@time_step one
processes ageing recruits deaths
@time_step two
processes out deaths
@process ageing
type ageing
categories *
@process recruits
type recruitment_beverton_holt
categories area=home
proportions 0.4 0.6
b0 5000
age 1
steepness 0.75
ssb SSB
recruitment_multipliers 1 0.5 2 0.8 1
standardise_years 2002:2004
@process out
type transition_category
from male.home female.home
to format=male,female.bank
proportions 1
selectivities leaving
@process deaths
type mortality_instantaneous
categories *
m 0.35 * 2 0.25*2
time_step_proportions 0.7 0.3
relative_m_by_age one
table catches
year trawl line
2002 100 0
2003 200 20
2004 300 30
2005 250 0
end_table
table method
method category selectivity u_max time_step penalty
trawl male.bank net_m 0.7 two taken
trawl female.bank net_f 0.7 two taken
line male.home net_m 0.5 one none
line female.home net_f 0.5 one none
end_table
@derived_quantity SSB
type biomass
time_step two
time_step_proportion 0.25
categories area=bank
selectivities mature
@selectivity one
type constant
c 1
@selectivity leaving
type all_values_bounded
l 2
h 3
v 0.4 0.8
@selectivity mature
type logistic
a50 2
ato95 1
@selectivity net_m
type logistic
a50 2
ato95 1.5
alpha 0.8
@selectivity net_f
type logistic
a50 2.5
ato95 1
@selectivity gear
type double_normal
mu 2
sigma_l 1
sigma_r 5
@age_length growth
type von_bertalanffy
k 0.3
t0 -0.2
Linf 80
cv_first 0.1
time_step_proportions 0 0.5
length_weight weight
@length_weight weight
type basic
units kgs
a 1e-5
b 3
@penalty taken
type process
log_scale true
multiplier 100
!include "fitted/observations.csl2"
"""

OBSERVATIONS = """\
@catchability acoustic
type free
q 0.5
@observation survey
type biomass
catchability acoustic
time_step two
categories male.bank + female.bank
selectivities gear gear
likelihood lognormal
process_error 0.1
years 2002 2004:2005
table obs
2002 2100 0.2
2004 2000 0.2
2005 1700 0.2
end_table
@observation landed
type process_removals_by_age
mortality_process deaths
method_of_removal trawl
time_step two
categories male.bank female.bank
min_age 2
max_age 4
ageing_error reading
likelihood multinomial
process_errors 100
years 2003 2005
table obs
2003 0.05 0.1 0.25 0.05 0.1 0.45
2005 0.05 0.15 0.2 0.05 0.2 0.35
end_table
table error_values
2003 30
2005 60
end_table
@observation lengths
type proportions_at_length
time_step one
categories area=home+
length_bins 20 35 50 70
plus_group false
likelihood multinomial
delta 0.001
years 2004
table obs
2004 0.6 0.3 0.1
end_table
table error_values
2004 20
end_table
@ageing_error reading
type normal
cv 0.15
@estimate
parameter process[recruits].b0
type uniform_log
lower_bound 1000
upper_bound 20000
@estimate
parameter catchability[acoustic].q
type lognormal
mu 0.6
cv 0.3
lower_bound 0.1
upper_bound 2
@estimate
parameter selectivity[net_f].a50
type uniform
lower_bound 1
upper_bound 4
@estimate
parameter process[recruits].recruitment_multipliers{2002:2004}
type lognormal
mu 1*3
cv 0.7
lower_bound 0.01
upper_bound 100 100 10
@additional_prior average
type vector_average
parameter process[recruits].recruitment_multipliers
k 1
multiplier 5
@report all
type default
"""

CASAL = {"population.csl": POPULATION, "estimation.csl": ESTIMATION, "output.csl": OUTPUT}
CASAL2 = {"config.csl2": CONFIG, "fitted/observations.csl2": OBSERVATIONS}


def write_model(folder: Path, files, changes=None, more=""):
    """Write the files with each key of `changes` replaced once, and `more` after the second."""
    texts = dict(files)
    for old, new in (changes or {}).items():
        name = next(name for name, text in texts.items() if old in text)
        texts[name] = texts[name].replace(old, new, 1)
    texts[list(texts)[1]] += more
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def setting(settings, path):
    """The setting at a dotted path, or None."""
    for key in path.split("."):
        settings = (settings or {}).get(key)
    return settings
