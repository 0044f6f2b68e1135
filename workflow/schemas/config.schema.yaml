# Written by `python -m densitypaths.replication.configuration`.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  ArExampleSettings:
    additionalProperties: false
    properties:
      rhos:
        items: {exclusiveMaximum: 1, exclusiveMinimum: -1, type: number}
        minItems: 1
        title: Rhos
        type: array
        uniqueItems: true
      horizons: {minimum: 2, title: Horizons, type: integer}
    required: [rhos, horizons]
    title: ArExampleSettings
    type: object
  BivariateSettings:
    additionalProperties: false
    properties:
      pairs_per_pairing: {minimum: 1, title: Pairs Per Pairing, type: integer}
      samples: {$ref: '#/$defs/Samples'}
      first_origin: {pattern: '^\d{4}-(0[1-9]|1[0-2])$', title: First Origin, type: string}
      first_evaluation: {pattern: '^\d{4}-(03|06|09|12)$', title: First Evaluation, type: string}
      fixed_lags: {minimum: 1, title: Fixed Lags, type: integer}
      max_lags: {minimum: 1, title: Max Lags, type: integer}
      end: {pattern: '^(\d{4}-(0[1-9]|1[0-2])|latest)$', title: End, type: string}
      resamples: {minimum: 10, title: Resamples, type: integer}
      chunk: {default: 650, minimum: 1, title: Chunk, type: integer}
      variants:
        items: {$ref: '#/$defs/BivariateVariant'}
        title: Variants
        type: array
    required: [pairs_per_pairing, samples, first_origin, first_evaluation, fixed_lags, max_lags, end, resamples,
      variants]
    title: BivariateSettings
    type: object
  BivariateVariant:
    additionalProperties: false
    properties:
      origin_month:
        enum: [first, last]
        title: Origin Month
        type: string
      t_r: {minimum: 24, title: T R, type: integer}
      window:
        anyOf:
        - {minimum: 24, type: integer}
        - {type: 'null'}
        default: null
        title: Window
      sd_rule:
        default: residuals
        enum: [residuals, sqrt_h]
        title: Sd Rule
        type: string
      name: {pattern: '^[a-z0-9_]+$', title: Name, type: string}
      width: {default: 1.0, exclusiveMinimum: 0, title: Width, type: number}
    required: [origin_month, t_r, name]
    title: BivariateVariant
    type: object
  CoverageSettings:
    additionalProperties: false
    properties:
      horizons:
        default: [4, 72]
        items: {maximum: 400, minimum: 3, type: integer}
        maxItems: 2
        minItems: 2
        title: Horizons
        type: array
      origins:
        default: [30, 200]
        items: {minimum: 10, type: integer}
        maxItems: 2
        minItems: 2
        title: Origins
        type: array
      iterations: {default: 500, minimum: 2, title: Iterations, type: integer}
    title: CoverageSettings
    type: object
  DataSettings:
    additionalProperties: false
    description: The section `data` of the configuration.
    properties:
      strict: {title: Strict, type: boolean}
      fred_md_vintage: {pattern: '^(\d{4}-(0[1-9]|1[0-2])|latest)$', title: Fred Md Vintage, type: string}
      growth_vintage:
        enum: [paper, latest]
        title: Growth Vintage
        type: string
      inflation_vintage:
        default: auto
        enum: [auto, pinned, latest]
        title: Inflation Vintage
        type: string
    required: [strict, fred_md_vintage, growth_vintage]
    title: DataSettings
    type: object
  DesignSettings:
    additionalProperties: false
    properties:
      name:
        enum: [paper, paper_skew_normal, paper_skew_t, moving_average, negative, seasonal, overlapping, volatility,
          biased, common_factor, sparse_counts]
        title: Name
        type: string
      thetas:
        items: {exclusiveMaximum: 1, exclusiveMinimum: -1, type: number}
        minItems: 1
        title: Thetas
        type: array
        uniqueItems: true
      iterations: {minimum: 2, title: Iterations, type: integer}
    required: [name, thetas, iterations]
    title: DesignSettings
    type: object
  DeterminantSettings:
    additionalProperties: false
    properties:
      iterations: {minimum: 2, title: Iterations, type: integer}
      chunk: {minimum: 1, title: Chunk, type: integer}
      coefficient_range:
        items: {exclusiveMaximum: 1, exclusiveMinimum: -1, type: number}
        maxItems: 2
        minItems: 2
        title: Coefficient Range
        type: array
      sd_x_range:
        items: {exclusiveMinimum: 0, type: number}
        maxItems: 2
        minItems: 2
        title: Sd X Range
        type: array
      t_is: {minimum: 20, title: T Is, type: integer}
      t_r: {minimum: 3, title: T R, type: integer}
      t_oos: {minimum: 10, title: T Oos, type: integer}
    required: [iterations, chunk, coefficient_range, sd_x_range, t_is, t_r, t_oos]
    title: DeterminantSettings
    type: object
  ExtensionSettings:
    additionalProperties: false
    properties:
      designs:
        items: {$ref: '#/$defs/DesignSettings'}
        minItems: 1
        title: Designs
        type: array
      applications:
        items:
          enum: [fred_md, inflation_at_risk, growth_at_risk]
          type: string
        title: Applications
        type: array
        uniqueItems: true
      chunk: {minimum: 1, title: Chunk, type: integer}
      t_is: {minimum: 20, title: T Is, type: integer}
      t_r:
        items: {minimum: 3, type: integer}
        minItems: 1
        title: T R
        type: array
        uniqueItems: true
      t_oos: {minimum: 10, title: T Oos, type: integer}
      draws: {minimum: 64, title: Draws, type: integer}
      path_draws: {minimum: 64, title: Path Draws, type: integer}
      refit_every: {minimum: 1, title: Refit Every, type: integer}
      resamples: {minimum: 10, title: Resamples, type: integer}
      coverage:
        $ref: '#/$defs/CoverageSettings'
        default:
          horizons: [4, 72]
          origins: [30, 200]
          iterations: 500
    required: [designs, applications, chunk, t_is, t_r, t_oos, draws, path_draws, refit_every, resamples]
    title: ExtensionSettings
    type: object
  GrowthSettings:
    additionalProperties: false
    properties:
      start: {pattern: '^\d{4}Q[1-4]$', title: Start, type: string}
      first_origin: {pattern: '^\d{4}Q[1-4]$', title: First Origin, type: string}
      quantiles:
        items: {maximum: 0.999, minimum: 0.001, type: number}
        minItems: 4
        title: Quantiles
        type: array
        uniqueItems: true
      max_dof: {minimum: 1, title: Max Dof, type: integer}
      end: {pattern: '^(\d{4}Q[1-4]|latest)$', title: End, type: string}
      first_year: {minimum: 1900, title: First Year, type: integer}
      draws: {minimum: 64, title: Draws, type: integer}
      resamples: {minimum: 10, title: Resamples, type: integer}
      figure_years:
        items: {minimum: 1900, type: integer}
        minItems: 1
        title: Figure Years
        type: array
        uniqueItems: true
      variants:
        items:
          enum: [baseline, average, average_as_qoq, stated_correlation]
          type: string
        minItems: 1
        title: Variants
        type: array
        uniqueItems: true
    required: [start, first_origin, quantiles, max_dof, end, first_year, draws, resamples, figure_years, variants]
    title: GrowthSettings
    type: object
  InflationSettings:
    additionalProperties: false
    properties:
      first_origin: {pattern: '^\d{4}-(0[1-9]|1[0-2])$', title: First Origin, type: string}
      last_origin: {pattern: '^(\d{4}-(0[1-9]|1[0-2])|latest)$', title: Last Origin, type: string}
      window: {minimum: 20, title: Window, type: integer}
      inside_window: {default: false, title: Inside Window, type: boolean}
      price_index:
        enum: [CPIAUCSL, USACPIALLMINMEI]
        title: Price Index
        type: string
      lags: {minimum: 1, title: Lags, type: integer}
      penalty_rule:
        default: theory
        enum: [theory, l1qr]
        title: Penalty Rule
        type: string
      centred: {title: Centred, type: boolean}
      c: {exclusiveMinimum: 0, title: C, type: number}
      penalty_quantile:
        enum: [maximum, median]
        title: Penalty Quantile
        type: string
      penalty_confidence: {maximum: 0.999, minimum: 0.001, title: Penalty Confidence, type: number}
      penalty_simulations: {minimum: 10, title: Penalty Simulations, type: integer}
      start: {pattern: '^\d{4}-(0[1-9]|1[0-2])$', title: Start, type: string}
      end: {pattern: '^(\d{4}-(0[1-9]|1[0-2])|latest)$', title: End, type: string}
      first_year: {minimum: 1900, title: First Year, type: integer}
      t_r: {minimum: 3, title: T R, type: integer}
      draws: {minimum: 64, title: Draws, type: integer}
      chunk: {default: 565, minimum: 1, title: Chunk, type: integer}
      resamples: {minimum: 10, title: Resamples, type: integer}
      figure_years:
        items: {minimum: 1900, type: integer}
        minItems: 1
        title: Figure Years
        type: array
        uniqueItems: true
      variants:
        items: {$ref: '#/$defs/InflationVariant'}
        title: Variants
        type: array
    required: [first_origin, last_origin, window, price_index, lags, centred, c, penalty_quantile, penalty_confidence,
      penalty_simulations, start, end, first_year, t_r, draws, resamples, figure_years, variants]
    title: InflationSettings
    type: object
  InflationVariant:
    additionalProperties: false
    description: A variant of the design. A key that it leaves out keeps the value that the section gives it.
    properties:
      name: {pattern: '^[a-z0-9_]+$', title: Name, type: string}
      price_index:
        anyOf:
        - enum: [CPIAUCSL, USACPIALLMINMEI]
          type: string
        - {type: 'null'}
        default: null
        title: Price Index
      lags:
        anyOf:
        - {minimum: 1, type: integer}
        - {type: 'null'}
        default: null
        title: Lags
      centred:
        anyOf:
        - {type: boolean}
        - {type: 'null'}
        default: null
        title: Centred
      c:
        anyOf:
        - {exclusiveMinimum: 0, type: number}
        - {type: 'null'}
        default: null
        title: C
      penalty_quantile:
        anyOf:
        - enum: [maximum, median]
          type: string
        - {type: 'null'}
        default: null
        title: Penalty Quantile
      inside_window:
        anyOf:
        - {type: boolean}
        - {type: 'null'}
        default: null
        title: Inside Window
      penalty_rule:
        anyOf:
        - enum: [theory, l1qr]
          type: string
        - {type: 'null'}
        default: null
        title: Penalty Rule
    required: [name]
    title: InflationVariant
    type: object
  LargeSampleSettings:
    additionalProperties: false
    properties:
      iterations: {minimum: 2, title: Iterations, type: integer}
      chunk: {minimum: 1, title: Chunk, type: integer}
      t_is: {minimum: 20, title: T Is, type: integer}
      t_r: {minimum: 3, title: T R, type: integer}
    required: [iterations, chunk, t_is, t_r]
    title: LargeSampleSettings
    type: object
  MonteCarloSettings:
    additionalProperties: false
    properties:
      iterations: {minimum: 2, title: Iterations, type: integer}
      chunk: {minimum: 1, title: Chunk, type: integer}
      t_is: {minimum: 20, title: T Is, type: integer}
      t_r: {minimum: 3, title: T R, type: integer}
      t_oos: {minimum: 10, title: T Oos, type: integer}
      errors:
        items:
          enum: [normal, skew_normal, skew_t]
          type: string
        minItems: 1
        title: Errors
        type: array
        uniqueItems: true
      thetas:
        items: {exclusiveMaximum: 1, exclusiveMinimum: -1, type: number}
        minItems: 1
        title: Thetas
        type: array
        uniqueItems: true
      test_resamples: {minimum: 10, title: Test Resamples, type: integer}
      resamples: {minimum: 10, title: Resamples, type: integer}
      optimal:
        enum: [y_and_x, y_only]
        title: Optimal
        type: string
    required: [iterations, chunk, t_is, t_r, t_oos, errors, thetas, test_resamples, resamples, optimal]
    title: MonteCarloSettings
    type: object
  MsfeSettings:
    additionalProperties: false
    properties:
      rhos:
        items: {exclusiveMaximum: 1, exclusiveMinimum: -1, type: number}
        minItems: 1
        title: Rhos
        type: array
        uniqueItems: true
      periods: {minimum: 100, title: Periods, type: integer}
    required: [rhos, periods]
    title: MsfeSettings
    type: object
  ProcessSettings:
    additionalProperties: false
    description: The parameters of equation (10), except theta_1 and the error distribution, which each design sets.
    properties:
      intercept: {title: Intercept, type: number}
      loading: {title: Loading, type: number}
      gamma: {exclusiveMaximum: 1, exclusiveMinimum: -1, title: Gamma, type: number}
      sd_y: {exclusiveMinimum: 0, title: Sd Y, type: number}
      sd_x: {exclusiveMinimum: 0, title: Sd X, type: number}
      slant: {title: Slant, type: number}
      dof: {exclusiveMinimum: 2, title: Dof, type: number}
    required: [intercept, loading, gamma, sd_y, sd_x, slant, dof]
    title: ProcessSettings
    type: object
  RobustnessSettings:
    additionalProperties: false
    properties:
      iterations: {minimum: 2, title: Iterations, type: integer}
      chunk: {minimum: 1, title: Chunk, type: integer}
      errors:
        enum: [normal, skew_normal, skew_t]
        title: Errors
        type: string
      theta: {exclusiveMaximum: 1, exclusiveMinimum: -1, title: Theta, type: number}
      t_is:
        items: {minimum: 20, type: integer}
        minItems: 1
        title: T Is
        type: array
        uniqueItems: true
      t_r:
        items: {minimum: 3, type: integer}
        minItems: 1
        title: T R
        type: array
        uniqueItems: true
      t_oos: {minimum: 10, title: T Oos, type: integer}
      resamples: {minimum: 10, title: Resamples, type: integer}
    required: [iterations, chunk, errors, theta, t_is, t_r, t_oos, resamples]
    title: RobustnessSettings
    type: object
  Samples:
    additionalProperties: false
    description: The first month of each sample.
    properties:
      full: {pattern: '^\d{4}-(0[1-9]|1[0-2])$', title: Full, type: string}
      great_moderation: {pattern: '^\d{4}-(0[1-9]|1[0-2])$', title: Great Moderation, type: string}
    required: [full, great_moderation]
    title: Samples
    type: object
  SkewedModelSettings:
    additionalProperties: false
    description: 'The forecaster''s model where the errors are skewed: equation (12), and a skew-t through its quantiles.'
    properties:
      quantiles:
        items: {maximum: 0.999, minimum: 0.001, type: number}
        minItems: 4
        title: Quantiles
        type: array
        uniqueItems: true
      max_dof: {minimum: 1, title: Max Dof, type: number}
      draws: {minimum: 64, title: Draws, type: integer}
    required: [quantiles, max_dof, draws]
    title: SkewedModelSettings
    type: object
additionalProperties: false
description: The settings of a run. docs/configuration.md explains how to change them.
properties:
  seed: {minimum: 0, title: Seed, type: integer}
  seeds:
    default: [1, 2, 3, 4, 5]
    items: {minimum: 0, type: integer}
    minItems: 1
    title: Seeds
    type: array
    uniqueItems: true
  output_dir: {minLength: 1, title: Output Dir, type: string}
  threads:
    anyOf:
    - {minimum: 1, type: integer}
    - {const: auto, type: string}
    title: Threads
  data: {$ref: '#/$defs/DataSettings'}
  ar_example: {$ref: '#/$defs/ArExampleSettings'}
  process: {$ref: '#/$defs/ProcessSettings'}
  skewed_model: {$ref: '#/$defs/SkewedModelSettings'}
  monte_carlo: {$ref: '#/$defs/MonteCarloSettings'}
  large_samples: {$ref: '#/$defs/LargeSampleSettings'}
  robustness: {$ref: '#/$defs/RobustnessSettings'}
  determinant: {$ref: '#/$defs/DeterminantSettings'}
  msfe: {$ref: '#/$defs/MsfeSettings'}
  bivariate: {$ref: '#/$defs/BivariateSettings'}
  inflation_at_risk: {$ref: '#/$defs/InflationSettings'}
  growth_at_risk: {$ref: '#/$defs/GrowthSettings'}
  extensions: {$ref: '#/$defs/ExtensionSettings'}
required: [seed, output_dir, threads, data, ar_example, process, skewed_model, monte_carlo, large_samples, robustness,
  determinant, msfe, bivariate, inflation_at_risk, growth_at_risk, extensions]
title: Configuration
type: object
