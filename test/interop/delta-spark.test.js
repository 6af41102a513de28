import { describe, expect, test } from 'vitest';
import { readSparkNames } from '../support/spark-names.js';
import { CONNECT_SETTINGS } from './connect/server.js';
import { testConnectAnswers } from './suites/connect-answers.js';
import { testConnectExamples } from './suites/connect-examples.js';
import { testConnectFaults } from './suites/connect-faults.js';
import { testConnectFrames } from './suites/connect-frames.js';
import { testConnectShell } from './suites/connect-shell.js';
import { testDeltaTables } from './suites/delta-tables.js';
import { testSequences } from './suites/sequences.js';
import { sharedSpark } from './suites/shared-spark.js';
import { testSqlFiles } from './suites/sql-files.js';

const spark = sharedSpark({ withDelta: true, config: CONNECT_SETTINGS });

// First, since these expect an empty catalog.
describe('SQL files', () => testSqlFiles(spark, true));
describe('statement sequences', () => testSequences(spark));
describe('Delta tables', () => testDeltaTables(spark));
test("the recorded names of settings, options and properties are Spark's", async () =>
  expect(await spark.ask('names')).toEqual(readSparkNames()));
describe('Spark Connect', () => {
  describe('answers', () => testConnectAnswers(spark));
  describe('DataFrames', () => testConnectFrames(spark));
  describe('faults', { timeout: 120_000 }, () => testConnectFaults(spark));
  describe('the shell', () => testConnectShell(spark));
  describe('examples', () => testConnectExamples(spark));
});
