% Random numbers, drawn while flattening. Each distribution is derived from the uniform one.

% Strictly between 0 and 1.
function float: uzn_random();

function float: uniform(float: lowerbound, float: upperbound) =
  lowerbound + (upperbound - lowerbound) * uzn_random();
function int: uniform(int: lowerbound, int: upperbound) =
  assert(lowerbound <= upperbound, "uniform: the lower bound is above the upper one",
    min(lowerbound + floor((upperbound - lowerbound + 1) * uzn_random()), upperbound));
function int: uniform(set of int: S) = set2array(S)[uniform(1, card(S))];

function bool: bernoulli(float: p) = uzn_random() < p;
function int: binomial(int: t, float: p) = count(_ in 1..t)(bernoulli(p));

% Counted from 0.
function int: discrete_distribution(array[int] of int: weights) =
  uzn_spend(array1d(weights), 1, uniform(1, sum(weights))) - 1;
function int: uzn_spend(array[int] of int: weights, int: i, int: left) =
  if left <= weights[i] then i else uzn_spend(weights, i + 1, left - weights[i]) endif;

function float: exponential(float: lambda) = -ln(uzn_random()) / lambda;
function float: weibull(float: shape, float: scale) = scale * pow(exponential(1.0), 1.0 / shape);
function float: cauchy(float: mean, float: scale) =
  mean + scale * tan(acos(-1.0) * (uzn_random() - 0.5));

% The number of arrivals of a process of rate 1 before the time `mean`.
function int: poisson(float: mean) = uzn_arrivals(0, mean - exponential(1.0));
function int: uzn_arrivals(int: so_far, float: time) =
  if time < 0.0 then so_far else uzn_arrivals(so_far + 1, time - exponential(1.0)) endif;

% By the Box-Muller transform.
function float: normal(float: mean, float: std) =
  mean + std * sqrt(2.0 * exponential(1.0)) * cos(2.0 * acos(-1.0) * uzn_random());
function float: lognormal(float: mean, float: std) = exp(normal(mean, std));

% By Marsaglia and Tsang's rejection method.
function float: gamma(float: alpha, float: beta) =
  if alpha < 1.0 then gamma(alpha + 1.0, beta) * pow(uzn_random(), 1.0 / alpha) else
    let {
      float: d = alpha - 1.0 / 3.0;
      float: z = normal(0.0, 1.0);
      float: v = pow(1.0 + z / sqrt(9.0 * d), 3.0);
    } in
    if v > 0.0 /\ ln(uzn_random()) < z * z / 2.0 + d - d * v + d * ln(v) then d * v * beta
    else gamma(alpha, beta) endif
  endif;
function float: chisquared(float: n) = gamma(n / 2.0, 2.0);
function float: fdistribution(float: d1, float: d2) = (chisquared(d1) / d1) / (chisquared(d2) / d2);
function float: tdistribution(float: n) = normal(0.0, 1.0) / sqrt(chisquared(n) / n);
