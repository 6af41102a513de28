/** The settings that are read once, as an engine or the command starts. */

export const WAREHOUSE_SETTING = 'spark.sql.warehouse.dir';
/** Only the command reads it. */
export const HEADER_SETTING = 'spark.sql.cli.print.header';

export const [MASTER_SETTING, MEMORY_SETTING] = ['spark.master', 'spark.driver.memory'];
export const SPILL_SETTING = 'spark.local.dir';
export const START_SETTINGS = [MASTER_SETTING, MEMORY_SETTING, SPILL_SETTING];
