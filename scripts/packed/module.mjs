import assert from 'node:assert/strict';
import * as gaugeline from 'gaugeline';
import Gauge from 'gaugeline/gauge';
import log from 'gaugeline/npmlog';
import * as plumbing from 'gaugeline/plumbing';
import scenario from './scenario.cjs';

scenario({ assert, gaugeline, plumbing, Gauge, log }).then(() => console.log('ok'));
