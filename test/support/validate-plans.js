// Importing this makes every engine in the process, and in those that it starts, check its plans. See planner/validation.ts.
process.env.TSQL_VALIDATE_PLANS = '1';
