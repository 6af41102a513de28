-- Five sales jobs as one Spark SQL script. `npm start` makes the files under sample/data and runs it.

CREATE OR REPLACE TEMP VIEW SalesData (
  SalesOrderID INT,
  SalesOrderDetailID INT,
  CarrierTrackingNumber STRING,
  OrderQty INT,
  ProductID INT,
  SpecialOfferID INT,
  UnitPrice DOUBLE,
  UnitPriceDiscount DOUBLE,
  LineTotal DOUBLE,
  rowguid STRING,
  ModifiedDate DATE
) USING csv OPTIONS (path 'sample/data/Sales_SalesOrderDetail.csv', header 'false');

CREATE OR REPLACE TEMP VIEW orders USING parquet OPTIONS (path 'sample/data/orders.parquet');

CREATE OR REPLACE TEMP VIEW products USING parquet OPTIONS (path 'sample/data/products.parquet');

CREATE OR REPLACE TEMP VIEW incidents (
  incident_id INT,
  incident_type STRING,
  vin STRING,
  make STRING,
  model STRING,
  year INT,
  incident_date STRING,
  description STRING
) USING csv OPTIONS (path 'sample/data/car_incidents.csv', header 'false', sep ',');

-- 1. The highest sale of each month.
WITH monthly_sales AS (
  SELECT YEAR(ModifiedDate) AS OrderYear, MONTH(ModifiedDate) AS OrderMonth, MAX(LineTotal) AS HighestSale
  FROM SalesData
  GROUP BY 1, 2
),
ranked AS (
  SELECT *, RANK() OVER (PARTITION BY OrderYear, OrderMonth ORDER BY HighestSale DESC) AS Rank
  FROM monthly_sales
)
SELECT OrderYear, OrderMonth, HighestSale
FROM ranked
WHERE Rank = 1
ORDER BY OrderYear, OrderMonth;

-- 2. One Delta table for each year, as the DataFrame job makes them: add the year, then split by it.
CREATE OR REPLACE TEMP VIEW sales_with_year AS
SELECT *, YEAR(ModifiedDate) AS OrderYear FROM SalesData;

BEGIN
  FOR y AS SELECT DISTINCT OrderYear AS value FROM sales_with_year WHERE OrderYear IS NOT NULL DO
    CREATE OR REPLACE TABLE IDENTIFIER('default.sales_data_' || y.value) USING delta AS
    SELECT *, DATE_SUB(ModifiedDate, 365) AS PreviousYearDate
    FROM sales_with_year WHERE OrderYear = y.value;
  END FOR;
END;

-- 3. The same tables, as the SQL job makes them.
BEGIN
  FOR y AS SELECT DISTINCT YEAR(ModifiedDate) AS value FROM SalesData WHERE ModifiedDate IS NOT NULL DO
    CREATE OR REPLACE TABLE IDENTIFIER('default.sales_data2_' || y.value) USING delta AS
    SELECT *, YEAR(ModifiedDate) AS OrderYear, DATE_SUB(ModifiedDate, 365) AS PreviousYearDate
    FROM SalesData WHERE YEAR(ModifiedDate) = y.value;
  END FOR;
END;

-- 4. Sales analytics.
CREATE OR REPLACE TEMP VIEW order_revenue AS
SELECT customer_id, category, quantity, order_date, price * quantity AS revenue
FROM orders JOIN products USING (product_id);

-- Top customers by revenue.
SELECT customer_id, SUM(revenue) AS total_spend, COUNT(*) AS order_count, AVG(revenue) AS avg_order_value
FROM order_revenue
GROUP BY customer_id
ORDER BY total_spend DESC, customer_id
LIMIT 10;

-- Sales by category.
SELECT
  category,
  SUM(revenue) AS total_revenue,
  SUM(quantity) AS total_units_sold,
  COUNT(*) AS order_count,
  AVG(revenue) AS avg_order_value,
  AVG(quantity) AS avg_units_per_order
FROM order_revenue
GROUP BY category
ORDER BY total_revenue DESC;

CREATE OR REPLACE TEMP VIEW monthly_trends AS
WITH months AS (
  SELECT
    TRUNC(order_date, 'month') AS month,
    SUM(revenue) AS current_revenue,
    COUNT(*) AS transaction_count,
    AVG(revenue) AS avg_transaction_value
  FROM order_revenue
  GROUP BY 1
),
with_previous AS (
  SELECT *, LAG(current_revenue) OVER by_month AS prev_revenue
  FROM months
  WINDOW by_month AS (ORDER BY month)
)
SELECT *, ROUND((current_revenue - prev_revenue) / NULLIF(prev_revenue, 0) * 100, 2) AS mom_growth_pct
FROM with_previous;

-- Month-over-month revenue growth.
SELECT * FROM monthly_trends ORDER BY month;

INSERT OVERWRITE DIRECTORY 'sample/output/monthly_trends' USING csv OPTIONS (header 'true')
SELECT * FROM monthly_trends ORDER BY month;

-- 5. Accidents for each make and year. Only a car's first sale names its make and year, so they are filled in by VIN.
CREATE OR REPLACE TEMP VIEW accident_report AS
WITH filled AS (
  SELECT incident_type, MAX(make) OVER same_car AS make, MAX(year) OVER same_car AS year
  FROM incidents
  WINDOW same_car AS (PARTITION BY vin)
)
SELECT CONCAT(make, '-', year) AS Make_Year, COUNT(*) AS Count
FROM filled
WHERE incident_type = 'A'
GROUP BY make, year;

SELECT * FROM accident_report ORDER BY Make_Year;

INSERT OVERWRITE DIRECTORY 'sample/output/Sales_Report.csv' USING csv
SELECT * FROM accident_report ORDER BY Make_Year;
