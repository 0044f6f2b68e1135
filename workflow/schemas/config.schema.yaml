$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  count: {type: integer, minimum: 1}
  resamples: {type: integer, minimum: 10}
  window: {type: integer, minimum: 20}
  draws: {type: integer, minimum: 64}
  positive: {type: number, exclusiveMinimum: 0}
  stable: {type: number, exclusiveMinimum: -1, exclusiveMaximum: 1}
  probability: {type: number, minimum: 0.001, maximum: 0.999}
  errors:
    enum: [normal, skew_normal, skew_t]
  month: {type: string, pattern: '^\d{4}-(0[1-9]|1[0-2])$'}
  month_or_latest: {type: string, pattern: '^(\d{4}-(0[1-9]|1[0-2])|latest)$'}
  quarter: {type: string, pattern: '^\d{4}Q[1-4]$'}
  name: {type: string, pattern: '^[a-z0-9_]+$'}
  levels:
    type: array
    items: {$ref: '#/$defs/probability'}
    minItems: 4
    uniqueItems: true
  price_index:
    enum: [CPIAUCSL, USACPIALLMINMEI]
  penalty_quantile:
    enum: [maximum, median]
  years:
    type: array
    items: {type: integer, minimum: 1900}
    minItems: 1
    uniqueItems: true
type: object
additionalProperties: false
properties:
  seed: {type: integer, minimum: 0}
  output_dir: {type: string, minLength: 1}
  threads: {$ref: '#/$defs/count'}
  data:
    type: object
    additionalProperties: false
    properties:
      strict: {type: boolean}
      fred_md_vintage: {$ref: '#/$defs/month_or_latest'}
      growth_vintage:
        enum: [paper, latest]
  ar_example:
    type: object
    additionalProperties: false
    properties:
      rhos:
        type: array
        items: {$ref: '#/$defs/stable'}
        minItems: 1
        uniqueItems: true
      horizons: {type: integer, minimum: 2}
  process:
    type: object
    additionalProperties: false
    properties:
      intercept: {type: number}
      loading: {type: number}
      gamma: {$ref: '#/$defs/stable'}
      sd_y: {$ref: '#/$defs/positive'}
      sd_x: {$ref: '#/$defs/positive'}
      slant: {type: number}
      dof: {type: number, exclusiveMinimum: 2}
  skewed_model:
    type: object
    additionalProperties: false
    properties:
      quantiles: {$ref: '#/$defs/levels'}
      max_dof: {type: number, minimum: 1}
      draws: {$ref: '#/$defs/draws'}
  monte_carlo:
    type: object
    additionalProperties: false
    properties:
      errors:
        type: array
        items: {$ref: '#/$defs/errors'}
        minItems: 1
        uniqueItems: true
      thetas:
        type: array
        items: {$ref: '#/$defs/stable'}
        minItems: 1
        uniqueItems: true
      iterations: {type: integer, minimum: 2}
      chunk: {$ref: '#/$defs/count'}
      t_oos: {type: integer, minimum: 10}
      t_is: {$ref: '#/$defs/window'}
      t_r: {type: integer, minimum: 3}
      test_resamples: {$ref: '#/$defs/resamples'}
      resamples: {$ref: '#/$defs/resamples'}
      optimal:
        enum: [y_and_x, y_only]
  robustness:
    type: object
    additionalProperties: false
    properties:
      errors: {$ref: '#/$defs/errors'}
      theta: {$ref: '#/$defs/stable'}
      iterations: {type: integer, minimum: 2}
      chunk: {$ref: '#/$defs/count'}
      t_oos: {type: integer, minimum: 10}
      t_is:
        type: array
        items: {$ref: '#/$defs/window'}
        minItems: 1
        uniqueItems: true
      t_r:
        type: array
        items: {type: integer, minimum: 3}
        minItems: 1
        uniqueItems: true
      resamples: {$ref: '#/$defs/resamples'}
  determinant:
    type: object
    additionalProperties: false
    properties:
      iterations: {type: integer, minimum: 2}
      chunk: {$ref: '#/$defs/count'}
      t_oos: {type: integer, minimum: 10}
      t_is: {$ref: '#/$defs/window'}
      t_r: {type: integer, minimum: 3}
      coefficient_range:
        type: array
        items: {$ref: '#/$defs/stable'}
        minItems: 2
        maxItems: 2
      sd_x_range:
        type: array
        items: {$ref: '#/$defs/positive'}
        minItems: 2
        maxItems: 2
  msfe:
    type: object
    additionalProperties: false
    properties:
      rhos:
        type: array
        items: {$ref: '#/$defs/stable'}
        minItems: 1
        uniqueItems: true
      periods: {type: integer, minimum: 100}
  bivariate:
    type: object
    additionalProperties: false
    properties:
      pairs_per_pairing: {$ref: '#/$defs/count'}
      samples:
        type: object
        additionalProperties: false
        properties:
          full: {$ref: '#/$defs/month'}
          great_moderation: {$ref: '#/$defs/month'}
      first_origin: {$ref: '#/$defs/month'}
      first_evaluation: {type: string, pattern: '^\d{4}-(03|06|09|12)$'}
      end: {$ref: '#/$defs/month_or_latest'}
      fixed_lags: {$ref: '#/$defs/count'}
      max_lags: {$ref: '#/$defs/count'}
      resamples: {$ref: '#/$defs/resamples'}
      variants:
        type: array
        items:
          type: object
          additionalProperties: false
          required: [name, origin_month, t_r]
          properties:
            name: {$ref: '#/$defs/name'}
            origin_month:
              enum: [first, last]
            t_r: {type: integer, minimum: 24}
        minItems: 1
        uniqueItems: true
        contains:
          properties:
            name: {const: baseline}
  inflation_at_risk:
    type: object
    additionalProperties: false
    properties:
      start: {$ref: '#/$defs/month'}
      first_origin: {$ref: '#/$defs/month'}
      last_origin: {$ref: '#/$defs/month_or_latest'}
      end: {$ref: '#/$defs/month_or_latest'}
      first_year: {type: integer, minimum: 1900}
      window: {$ref: '#/$defs/window'}
      t_r: {type: integer, minimum: 3}
      draws: {$ref: '#/$defs/draws'}
      price_index: {$ref: '#/$defs/price_index'}
      lags: {$ref: '#/$defs/count'}
      centred: {type: boolean}
      c: {$ref: '#/$defs/positive'}
      penalty_quantile: {$ref: '#/$defs/penalty_quantile'}
      penalty_confidence: {$ref: '#/$defs/probability'}
      penalty_simulations: {$ref: '#/$defs/resamples'}
      figure_years: {$ref: '#/$defs/years'}
      variants:
        type: array
        items:
          type: object
          additionalProperties: false
          required: [name]
          properties:
            name: {$ref: '#/$defs/name'}
            price_index: {$ref: '#/$defs/price_index'}
            lags: {$ref: '#/$defs/count'}
            centred: {type: boolean}
            c: {$ref: '#/$defs/positive'}
            penalty_quantile: {$ref: '#/$defs/penalty_quantile'}
        minItems: 1
        uniqueItems: true
        contains:
          properties:
            name: {const: baseline}
      resamples: {$ref: '#/$defs/resamples'}
  growth_at_risk:
    type: object
    additionalProperties: false
    properties:
      start: {$ref: '#/$defs/quarter'}
      first_origin: {$ref: '#/$defs/quarter'}
      end: {type: string, pattern: '^(\d{4}Q[1-4]|latest)$'}
      first_year: {type: integer, minimum: 1900}
      quantiles: {$ref: '#/$defs/levels'}
      max_dof: {$ref: '#/$defs/count'}
      draws: {$ref: '#/$defs/draws'}
      figure_years: {$ref: '#/$defs/years'}
      variants:
        type: array
        items:
          enum: [baseline, average, average_as_qoq]
        minItems: 1
        uniqueItems: true
        contains: {const: baseline}
      resamples: {$ref: '#/$defs/resamples'}
  large_samples:
    type: object
    additionalProperties: false
    properties:
      iterations: {type: integer, minimum: 2}
      chunk: {$ref: '#/$defs/count'}
      t_is: {$ref: '#/$defs/window'}
      t_r: {type: integer, minimum: 3}
  extensions:
    type: object
    additionalProperties: false
    properties:
      designs:
        type: array
        minItems: 1
        items:
          type: object
          additionalProperties: false
          required: [name, thetas, iterations]
          properties:
            name:
              enum: [paper, paper_skew_normal, paper_skew_t, moving_average, negative, seasonal, overlapping, volatility, biased]
            thetas:
              type: array
              items: {$ref: '#/$defs/stable'}
              minItems: 1
              uniqueItems: true
            iterations: {type: integer, minimum: 2}
      applications:
        type: array
        items:
          enum: [fred_md, inflation_at_risk, growth_at_risk]
        uniqueItems: true
      chunk: {$ref: '#/$defs/count'}
      t_is: {$ref: '#/$defs/window'}
      t_r:
        type: array
        items: {type: integer, minimum: 3}
        minItems: 1
        uniqueItems: true
      t_oos: {type: integer, minimum: 10}
      draws: {$ref: '#/$defs/draws'}
      path_draws: {$ref: '#/$defs/draws'}
      refit_every: {$ref: '#/$defs/count'}
      resamples: {$ref: '#/$defs/resamples'}
