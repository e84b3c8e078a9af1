import { readFileSync } from 'node:fs';
import { tour } from './tour.js';

tour(JSON.parse(readFileSync('files.json', 'utf8'))).then((result) => console.log(JSON.stringify(result)));
