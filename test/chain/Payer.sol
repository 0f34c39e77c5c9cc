// SPDX-License-Identifier: MIT
pragma solidity ^0.8.0;

interface Spendable {
    function transferFrom(address from, address to, uint256 amount) external returns (bool);
}

/// Like a router whose calls name a recipient: it pulls the caller's tokens and pays whoever it is told to.
contract Payer {
    function pay(address token, address recipient, uint256 amount) external {
        Spendable(token).transferFrom(msg.sender, recipient, amount);
    }
}
