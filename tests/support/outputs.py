"""Small outputs in the layouts of CASAL, Casal2 and Stock Synthesis, with made-up numbers."""

CASAL = """CASAL (C++ algorithmic stock assessment laboratory)
Call: casal -e -q
v2.30-2013-07-30 23:19:18 UTC (rev.4982)

Start extracting output from here
Point estimate:
initialization.B0
current value: 5100
lower bound: 1000
upper bound: 5e+004

recruitment.YCS
current values: 0.5 1 3
lower bounds: 0.01 1 0.01
upper bounds: 100 1 3

Objective function : 31.5

Components :
                    survey -2.5
                trawl_ages 24
prior_on_initialization.B0 8.5
          prior_on_q_acoustic 1
                  smoothing 0.5

Fits :
The observations are:
survey
trawl_ages
Fits follow:

survey :
relative (with q = 0.3) abundances in time step 1:
year obs     fits    resids
2019 900 1000 -100
2020 1200 950 250
objective function: lognormal likelihood, with cv =
0.2
0.3

trawl_ages :
catch proportions-at-age by sex for fishery trawl:
obs (male then female : last class is a plus group):
class M3 M4 F3 F4
2020 0.1 0.2 0.3 0.4
fits (male then female : last class is a plus group):
class M3 M4 F3 F4
2020 0.25 0.25 0.25 0.25
objective function: multinomial likelihood, with delta = 1e-011, N =
48 48 48 48

Output quantities start here
* Nuisance q's
acoustic 0.3

* B0
5100

* SSBs
SSB 4080 3060 2550
year 2018 2019 2020

* YCS
YCS 0.4 1 2.4
year 2017 2018 2019

* actual_catches
trawl 10 20 30
line 1 2 3
year 2018 2019 2020
Output quantities finish here
"""

CASAL2 = """Casal2
Call: casal2 -e
Version: v22.09 (2022-09-12)

*estimate_value[summary]
values {dataframe}
process[Recruitment].b0 process[Recruitment].recruitment_multipliers{2020}
5100 2
*end

*objective_function[objective]
values {vector}
observation->survey->2019 -1
observation->survey->2020 -1.5
prior->size->process[Recruitment].b0 8.5
additional_prior->smoothing 0.5
total_score 6.5
*end

*derived_quantity[Total]
values {vector}
2020 9000
*end

*derived_quantity[SSB]
type: biomass
values {vector}
2018 4080
2019 3060
2020 2550
*end

*observation[survey]
observation_type: biomass
likelihood: lognormal
Values {dataframe}
year category age length observed expected residual adjusted_error
2019 male+female 0 0 900 1000 -100 0.2
2020 male+female 0 0 1200 950 250 0.3
*end
"""

SYNTHESIS = """#V3.30.21.00;_safe;_compile_date:_Feb 10 2023
EndTime: Fri Feb 10 10:00:00 2023
Y DEFINITIONS report:1
Y LIKELIHOOD report:2
Y DERIVED_QUANTITIES report:6
Y INDEX_2 report:22
N NUMBERS_AT_AGE report:35

DEFINITIONS report:1
N_seasons: 1
Start_year: 2018
End_year: 2020
N_sexes: 1
Fleet fleet_type timing survey_error Fleet_name
1 1 -1 0 trawl
2 3 1 0 survey

LIKELIHOOD report:2 -4
Component logL*Lambda Lambda
TOTAL -4 NA
Survey -5 NA
Recruitment 1 1
#
Surv_lambda: _ 0 2
Surv_like: -5 0 -2.5

DERIVED_QUANTITIES report:6
Label Value StdDev
SSB_Virgin 5100 100
SSB_2018 4080 50
SSB_2019 3060 50
SSB_2020 2550 50
SSB_2021 2000 50
Recr_2020 7.5 5

INDEX_2 report:22 annual
Fleet Fleet_name Yr Seas Obs Exp SE Use
2 survey 2019 1 900 1000 0.198042 1
2 survey 2020 1 1200 950 0.29356 1
"""
