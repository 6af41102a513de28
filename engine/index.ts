export { type Position, TsqlError } from '../core/errors.js';
export { createEngine, type Engine, type Progress, type QueryOptions } from './engine.js';
export type { EngineOptions } from './options.js';
export type { Parameter, Parameters } from './parameters.js';
export type { FormatName, FormatOptions } from './results/formats.js';
export type { Result, RowOptions } from './results/result.js';
export type { Schema, SchemaField } from './results/schema.js';
