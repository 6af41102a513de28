import { writeSampleData } from './sample-data.js';

writeSampleData('sample/data');
console.error('Wrote the sample data to sample/data.');
