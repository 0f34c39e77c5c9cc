// SPDX-License-Identifier: MIT
pragma solidity ^0.8.0;

import "../../fakes/chain/Token.sol";

contract Coin is Token {
    string public symbol;
    uint8 public decimals;

    function name(string calldata symbol_, uint8 decimals_) external {
        (symbol, decimals) = (symbol_, decimals_);
    }
}
